package io.rebalancer.book.decision;

import io.rebalancer.book.event.Messages;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An answer before it is numbered and, perhaps, published.
 *
 * @param warned the symbols that the warnings are about
 * @param heldUntil when a cooldown ends by the clock
 * @param solved what the solver said, if it was asked. A policy may have turned that into a hold.
 */
public record RebalanceDecision(
    Allocation allocation,
    List<String> warned,
    List<String> warnings,
    long heldUntil,
    @Nullable Allocation solved) {

  public static RebalanceDecision of(
      Allocation allocation, PriceSnapshot sheet, @Nullable Allocation solved) {
    return new RebalanceDecision(
        allocation, sheet.warned(), sheet.warnings(), DecisionState.NO_PAUSE, solved);
  }

  public static RebalanceDecision hold(
      Problem problem, PriceSnapshot sheet, String reason, @Nullable Allocation solved) {
    SolverReport report = solved == null ? null : solved.solver();
    return of(
        Allocation.of(
            Portfolio.held(problem), Status.HOLD, List.of(), report, new Diagnosis(reason)),
        sheet,
        solved);
  }

  public static RebalanceDecision without(Subscription terms, Status status, String reason) {
    Allocation allocation = Allocation.empty(terms, status, null, null, new Diagnosis(reason));
    return new RebalanceDecision(allocation, List.of(), List.of(), DecisionState.NO_PAUSE, null);
  }

  /** The first of the missing prices are warnings too, so that a change in them is published. */
  public static RebalanceDecision awaiting(Subscription terms, List<String> symbols) {
    List<String> named = symbols.subList(0, Math.min(symbols.size(), Messages.MOST_NAMED));
    return new RebalanceDecision(
        without(
                terms,
                Status.WAITING,
                "Waiting for a first price of " + Messages.some(symbols) + ".")
            .allocation,
        named,
        named.stream().map(symbol -> symbol + " has no price yet.").toList(),
        DecisionState.NO_PAUSE,
        null);
  }

  public RebalanceDecision until(long time) {
    return new RebalanceDecision(allocation, warned, warnings, time, solved);
  }
}
