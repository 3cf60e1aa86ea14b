package io.rebalancer.process.trial;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;

/** An order that the broker has taken, and how far it has come. */
final class BrokerOrder {
  final JsonNode document;

  /** The partition and the offset of its record. */
  final String position;

  final List<String> fillIds = new ArrayList<>();
  long filled;
  boolean working = true;

  /** Reports that the service needs before it may take the order for ended. */
  int unsentReports;

  /** Why the rest was not filled, or null. */
  String reason;

  BrokerOrder(JsonNode document, String position) {
    this.document = document;
    this.position = position;
  }

  String id() {
    return document.get("orderId").asText();
  }

  String symbol() {
    return document.get("symbol").asText();
  }

  boolean isSale() {
    return document.get("side").asText().equals("SELL");
  }

  long shares() {
    return document.get("shares").decimalValue().longValueExact();
  }

  boolean isFinished() {
    return !working && unsentReports == 0;
  }

  @Override
  public String toString() {
    return document + " at " + position;
  }
}
