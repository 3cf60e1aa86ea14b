package io.rebalancer.web.view;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.rebalancer.model.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * Parses an allocation only up to its positions. The figures are written first, so nine tenths of
 * each record are never parsed. It is not thread-safe.
 */
final class SummaryReader {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();

  // Summaries share objects: markets are few, and consecutive records mostly have the same time.
  private final Map<String, String> marketIds = new HashMap<>();
  private String timeText = "";
  private Instant time = Instant.EPOCH;

  AllocationSummary read(String investorId, byte[] allocation) {
    try (JsonParser json = JSON.createParser(allocation)) {
      return read(investorId, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private AllocationSummary read(String investorId, JsonParser json) throws IOException {
    String marketId = "";
    Status status = null;
    long sequence = 0;
    Instant asOf = null;
    double capital = Double.NaN;
    double expectedReturn = Double.NaN;
    double volatility = Double.NaN;
    double gap = Double.NaN;
    for (JsonToken token = json.nextValue();
        token != null && token != JsonToken.START_ARRAY;
        token = json.nextValue()) {
      String field = json.currentName();
      if (field == null || token == JsonToken.VALUE_NULL) {
        continue;
      }
      switch (field) {
        case "marketId" -> marketId = marketIds.computeIfAbsent(json.getText(), id -> id);
        case "status" -> status = Status.valueOf(json.getText());
        case "sequence" -> sequence = json.getLongValue();
        case "asOf" -> asOf = instant(json.getText());
        case "capital" -> capital = json.getDoubleValue();
        case "expectedReturn" -> expectedReturn = json.getDoubleValue();
        case "volatility" -> volatility = json.getDoubleValue();
        case "gap" -> gap = json.getDoubleValue();
        default -> {}
      }
    }
    if (status == null) {
      throw new IOException("The allocation has no status");
    }
    return new AllocationSummary(
        investorId, marketId, status, sequence, asOf, capital, expectedReturn, volatility, gap);
  }

  private Instant instant(String text) {
    if (!text.equals(timeText)) {
      time = Instant.parse(text);
      timeText = text;
    }
    return time;
  }
}
