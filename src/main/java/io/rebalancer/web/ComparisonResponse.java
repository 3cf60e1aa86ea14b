package io.rebalancer.web;

import com.fasterxml.jackson.databind.util.RawValue;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The allocations under the terms in force and under other terms, at the same prices. */
record ComparisonResponse(
    @Nullable Instant asOf, long accountVersion, RawValue current, RawValue proposed) {}
