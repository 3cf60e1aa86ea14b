package io.rebalancer.bench.load;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.rebalancer.model.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The fields that come before an allocation's positions. Reading only these takes little CPU from
 * the service.
 *
 * @param asOf in epoch milliseconds, or 0 before the first price
 */
record AllocationHead(Status status, long sequence, long asOf, @Nullable String lastActivityId) {
  private static final JsonFactory JSON = new JsonFactory();

  static AllocationHead read(byte[] allocation) {
    Status status = Status.UNKNOWN;
    long sequence = 0;
    long asOf = 0;
    String lastActivityId = null;
    try (JsonParser json = JSON.createParser(allocation)) {
      json.nextToken();
      while (json.nextValue() != JsonToken.START_ARRAY) {
        if (json.currentToken() == JsonToken.VALUE_NULL) {
          continue;
        }
        switch (json.currentName()) {
          case "status" -> status = Status.valueOf(json.getText());
          case "sequence" -> sequence = json.getLongValue();
          case "asOf" -> asOf = Instant.parse(json.getText()).toEpochMilli();
          case "lastActivityId" -> lastActivityId = json.getText();
          default -> json.skipChildren();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new AllocationHead(status, sequence, asOf, lastActivityId);
  }

  /** Whether the allocation has trades. Only trades have a side, and a search for it is quick. */
  static boolean hasTrades(byte[] allocation) {
    return new String(allocation, StandardCharsets.ISO_8859_1).contains("\"side\"");
  }
}
