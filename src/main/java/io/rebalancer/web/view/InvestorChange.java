package io.rebalancer.web.view;

import io.rebalancer.book.order.OrderStanding;
import org.jspecify.annotations.Nullable;

/**
 * An investor's newest records, as they stood at one moment after either had changed.
 *
 * @param account null if there is none, or if it has not changed
 * @param allocation null if there is none, or if it is a hold, which its summary describes
 * @param publishedAt the allocation's time by the clock, in epoch milliseconds
 */
@SuppressWarnings("ArrayRecordComponent") // It is passed on once, and never compared.
public record InvestorChange(
    String investorId,
    boolean accountChanged,
    byte @Nullable [] account,
    @Nullable AllocationSummary summary,
    byte @Nullable [] allocation,
    long publishedAt,
    OrderStanding orders) {}
