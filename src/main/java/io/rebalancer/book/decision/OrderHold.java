package io.rebalancer.book.decision;

/**
 * Why an account must hold because of its orders.
 *
 * @param until the clock's time at which it ends, or {@link DecisionState#NOT_HELD} if only the
 *     orders' end can end it
 */
public record OrderHold(String reason, long until) {}
