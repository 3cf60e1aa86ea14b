package io.rebalancer.book.decision;

import io.rebalancer.book.event.Messages;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to tell an investor, before it gets a sequence number and is perhaps published.
 *
 * @param warnedSymbols the symbols that the warnings are about
 * @param heldUntil the clock's time at which a timed hold, such as a cooldown, ends
 * @param solved the solver's answer, or null if there was no solve. The policy may have turned it
 *     into a hold.
 */
public record RebalanceDecision(
    Allocation allocation,
    List<String> warnedSymbols,
    List<String> warnings,
    long heldUntil,
    @Nullable Allocation solved) {
  private static final String AWAITING_PRICES = "Waiting for a first price of ";
  private static final String AWAITING_FIT =
      "Waiting for a market and a subscription that fit each other: ";
  private static final String MODEL_TO_FIT = " and the account to fit the market: ";

  static RebalanceDecision of(
      Allocation allocation, PriceSnapshot prices, @Nullable Allocation solved) {
    return new RebalanceDecision(
        allocation, prices.frozenSymbols(), prices.warnings(), DecisionState.NOT_HELD, solved);
  }

  static RebalanceDecision hold(
      Problem problem, PriceSnapshot prices, String reason, @Nullable Allocation solved) {
    SolverReport report = solved == null ? null : solved.solver();
    List<ToleratedBreach> tolerated =
        problem.capital() > 0 ? new AppliedLimits(problem).toleratedBreaches() : List.of();
    Allocation held =
        Allocation.of(
            Portfolio.held(problem), Status.HOLD, List.of(), report, new Diagnosis(reason));
    return of(held.explained(null, tolerated), prices, solved);
  }

  /** A decision with a status and a reason, but no positions. */
  public static RebalanceDecision empty(Subscription terms, Status status, String reason) {
    Allocation allocation = Allocation.empty(terms, status, null, null, new Diagnosis(reason));
    return new RebalanceDecision(allocation, List.of(), List.of(), DecisionState.NOT_HELD, null);
  }

  /** The first few symbols also get warnings, so that a change in them is published. */
  static RebalanceDecision awaitingPrices(Subscription terms, List<String> symbols) {
    List<String> listed = symbols.subList(0, Math.min(symbols.size(), Messages.MAX_LISTED));
    String reason = AWAITING_PRICES + Messages.list(symbols) + ".";
    return new RebalanceDecision(
        empty(terms, Status.WAITING, reason).allocation,
        listed,
        listed.stream().map(symbol -> symbol + " has no price yet.").toList(),
        DecisionState.NOT_HELD,
        null);
  }

  /** Returns true if this is the diagnosis of {@link #awaitingPrices}. */
  public static boolean isAwaitingPrices(String diagnosis) {
    return diagnosis.startsWith(AWAITING_PRICES);
  }

  static RebalanceDecision awaitingFit(
      Subscription terms, @Nullable String modelId, InvalidInputException mismatch) {
    String start = modelId == null ? AWAITING_FIT : "Waiting for model " + modelId + MODEL_TO_FIT;
    return empty(terms, Status.WAITING, start + mismatch.getMessage() + ".");
  }

  /** Returns true if this is the diagnosis of {@link #awaitingFit}. */
  public static boolean isAwaitingFit(String diagnosis) {
    return diagnosis.startsWith(AWAITING_FIT) || diagnosis.contains(MODEL_TO_FIT);
  }

  RebalanceDecision until(long time) {
    return new RebalanceDecision(allocation, warnedSymbols, warnings, time, solved);
  }

  /**
   * Returns a copy with one more warning.
   *
   * @param subject what {@code ON_CHANGE} compares in its place, since the text may hold a time
   */
  public RebalanceDecision withWarning(String subject, String warning) {
    return new RebalanceDecision(
        allocation,
        Stream.concat(warnedSymbols.stream(), Stream.of(subject)).toList(),
        Stream.concat(warnings.stream(), Stream.of(warning)).toList(),
        heldUntil,
        solved);
  }

  /** Returns true if the solver proved holding to be best, and the policy let that stand. */
  public boolean isOptimalHold() {
    return allocation.status() == Status.OPTIMAL && allocation.trades().isEmpty();
  }

  /** Returns true if {@code ON_CHANGE} counts this as the same as the last published allocation. */
  public boolean repeatsLast(DecisionInput input) {
    return fingerprint(input) == input.last().fingerprint();
  }

  long fingerprint(DecisionInput input) {
    return AllocationFingerprint.of(allocation, warnedSymbols, input);
  }
}
