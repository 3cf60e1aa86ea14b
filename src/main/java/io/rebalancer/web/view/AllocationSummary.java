package io.rebalancer.web.view;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import io.rebalancer.model.Status;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The headline figures of an allocation: one row of a table. A million may be kept, so a figure
 * that is absent is NaN and not a boxed null.
 */
public record AllocationSummary(
    String investorId,
    String marketId,
    Status status,
    long sequence,
    @Nullable Instant asOf,
    @Figure double capital,
    @Figure double expectedReturn,
    @Figure double volatility,
    @Figure double gap) {

  /** A summary with nothing but an id, which marks a place in the order of ids. */
  public static AllocationSummary placeOf(String investorId) {
    double none = Double.NaN;
    return new AllocationSummary(investorId, "", Status.UNKNOWN, 0, null, none, none, none, none);
  }

  /** Leaves a NaN out of the JSON, and reads it back as NaN. */
  @Retention(RetentionPolicy.RUNTIME)
  @JacksonAnnotationsInside
  @JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = Absent.class)
  @JsonDeserialize(using = FigureReader.class)
  public @interface Figure {}

  static final class FigureReader extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser json, DeserializationContext context) throws IOException {
      return json.getValueAsDouble(Double.NaN);
    }

    @Override
    public Double getNullValue(DeserializationContext context) {
      return Double.NaN;
    }
  }

  /** A Jackson value filter: a value is left out if the filter {@code equals} it. */
  static final class Absent {
    @Override
    public boolean equals(@Nullable Object value) {
      return value instanceof Double figure && figure.isNaN();
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }
}
