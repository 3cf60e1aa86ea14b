package io.rebalancer.book.ledger;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/**
 * The part of an earlier sale's loss that a purchase disallows.
 *
 * @param activityId that of the sale; null if a subscription stated the loss without it
 * @param sold the time of the sale, in the market's time zone
 */
public record Restatement(
    @Nullable String activityId,
    @Nullable String lotId,
    OffsetDateTime sold,
    BigDecimal disallowedLoss) {}
