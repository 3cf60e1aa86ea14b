package io.rebalancer.book.decision;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.state.StateEntry;
import org.jspecify.annotations.Nullable;

/**
 * What a book remembers of its last answer to an investor.
 *
 * @param sequence of the last allocation published
 * @param fingerprint of that allocation: what {@code ON_CHANGE} compares
 * @param heldUntil when a cooldown ends by the clock
 * @param unfinished whether more search could improve it
 * @param optimum the last one found, from which the next search starts
 */
public record DecisionState(
    String investorId,
    long sequence,
    long fingerprint,
    long investorRevision,
    long marketRevision,
    long heldUntil,
    boolean unfinished,
    @Nullable ShareCounts optimum,
    @Nullable RebalanceTarget goal)
    implements StateEntry {

  public static final long NO_PAUSE = Long.MIN_VALUE;

  public static DecisionState none(String investorId, long sequence) {
    return new DecisionState(investorId, sequence, 0, -1, -1, NO_PAUSE, false, null, null);
  }

  @Override
  public String key() {
    return "a/" + investorId;
  }

  /** The same answer, found to stand at a later revision of the market. */
  public DecisionState at(long revision) {
    return new DecisionState(
        investorId,
        sequence,
        fingerprint,
        investorRevision,
        revision,
        heldUntil,
        unfinished,
        optimum,
        goal);
  }

  /** The same answer, with no more search to come. */
  public DecisionState finished() {
    return new DecisionState(
        investorId,
        sequence,
        fingerprint,
        investorRevision,
        marketRevision,
        heldUntil,
        false,
        optimum,
        goal);
  }

  public DecisionState after(String symbol, StockSplit split) {
    ShareCounts scaled = optimum == null ? null : optimum.after(symbol, split);
    return new DecisionState(
        investorId,
        sequence,
        fingerprint,
        investorRevision,
        marketRevision,
        heldUntil,
        unfinished,
        scaled,
        goal);
  }
}
