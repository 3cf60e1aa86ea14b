package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.util.RawValue;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The allocations under the terms in force and under other terms, at the same prices. */
record ComparisonResponse(
    @Nullable Instant asOf, long accountVersion, RawValue current, RawValue proposed) {

  static RawValue document(Allocation allocation) {
    return new RawValue(new String(AllocationJson.write(allocation), UTF_8));
  }
}
