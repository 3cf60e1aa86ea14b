package io.rebalancer.web.view;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.rebalancer.model.Status;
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

  /** Leaves a NaN out of the JSON. */
  @Retention(RetentionPolicy.RUNTIME)
  @JacksonAnnotationsInside
  @JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = Absent.class)
  @interface Figure {}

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
