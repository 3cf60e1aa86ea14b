package io.rebalancer.book.decision;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.state.StateEntry;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of the last decision for an investor. The investor is due for a new decision while
 * the two revisions here are not the current ones, so the queue of due investors is not stored.
 *
 * @param sequence of the last published allocation
 * @param fingerprint of that allocation, which {@code ON_CHANGE} compares
 * @param heldUntil the clock's time at which a timed hold ends, or {@link #NOT_HELD}
 * @param improvable whether a longer solve could give a better answer
 * @param optimum the shares of the last solution, proved or not. It is the next solve's warm start.
 */
public record DecisionState(
    String investorId,
    long sequence,
    long fingerprint,
    long investorRevision,
    long marketRevision,
    long heldUntil,
    boolean improvable,
    @Nullable ShareCounts optimum,
    @Nullable RebalanceTarget target)
    implements StateEntry {
  public static final String KEY_PREFIX = "a/";

  public static final long NOT_HELD = Long.MIN_VALUE;

  /** The state before the first decision. The next allocation follows this sequence number. */
  public static DecisionState none(String investorId, long sequence) {
    return new DecisionState(investorId, sequence, 0, -1, -1, NOT_HELD, false, null, null);
  }

  @Override
  public String key() {
    return KEY_PREFIX + investorId;
  }

  public DecisionState withMarketRevision(long revision) {
    return with(revision, improvable, optimum, target);
  }

  /** The state after the same optimum was found again, with nothing changed but the prices. */
  public DecisionState repeatedAt(
      long revision, long priceRevision, long accountVersion, LocalDate date) {
    return with(
        revision,
        improvable,
        optimum,
        target == null ? null : target.repeatedAt(priceRevision, accountVersion, date));
  }

  public DecisionState withImprovable(boolean canImprove) {
    return with(marketRevision, canImprove, optimum, target);
  }

  /** A state with which the next decision is published, whatever it is. */
  public DecisionState withoutFingerprint() {
    return new DecisionState(
        investorId,
        sequence,
        0,
        investorRevision,
        marketRevision,
        heldUntil,
        improvable,
        optimum,
        target);
  }

  /** A state that makes the investor due, and with which any next decision is published. */
  public DecisionState asOutdated() {
    return new DecisionState(
        investorId, sequence, 0, -1, marketRevision, NOT_HELD, false, optimum, target);
  }

  public DecisionState adjustedFor(String symbol, StockSplit split) {
    return with(
        marketRevision,
        improvable,
        optimum == null ? null : optimum.adjustedFor(symbol, split),
        target);
  }

  private DecisionState with(
      long revision,
      boolean canImprove,
      @Nullable ShareCounts shares,
      @Nullable RebalanceTarget newTarget) {
    return new DecisionState(
        investorId,
        sequence,
        fingerprint,
        investorRevision,
        revision,
        heldUntil,
        canImprove,
        shares,
        newTarget);
  }
}
