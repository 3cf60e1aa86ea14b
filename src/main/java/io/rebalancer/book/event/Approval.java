package io.rebalancer.book.event;

/**
 * A trader's request to turn the trades of one allocation into orders.
 *
 * @param requestId identifies the answer. A retry of an approval that succeeded, with the same id,
 *     gets the same answer.
 * @param user who approved
 */
public record Approval(
    String requestId, String investorId, long sequence, String user, long timestamp)
    implements Event {}
