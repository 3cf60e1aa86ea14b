package io.rebalancer.book;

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
record Advice(
    Allocation allocation,
    List<String> warned,
    List<String> warnings,
    long heldUntil,
    @Nullable Allocation solved) {

  static Advice of(Allocation allocation, PriceSheet sheet, @Nullable Allocation solved) {
    return new Advice(allocation, sheet.warned(), sheet.warnings(), Answer.NO_PAUSE, solved);
  }

  static Advice hold(
      Problem problem, PriceSheet sheet, String reason, @Nullable Allocation solved) {
    SolverReport report = solved == null ? null : solved.solver();
    return of(
        Allocation.of(
            Portfolio.held(problem), Status.HOLD, List.of(), report, new Diagnosis(reason)),
        sheet,
        solved);
  }

  static Advice without(Subscription terms, Status status, String reason) {
    Allocation allocation = Allocation.empty(terms, status, null, null, new Diagnosis(reason));
    return new Advice(allocation, List.of(), List.of(), Answer.NO_PAUSE, null);
  }

  /** The first of the missing prices are warnings too, so that a change in them is published. */
  static Advice awaiting(Subscription terms, List<String> symbols) {
    List<String> named = symbols.subList(0, Math.min(symbols.size(), Sentences.MOST_NAMED));
    return new Advice(
        without(
                terms,
                Status.WAITING,
                "Waiting for a first price of " + Sentences.some(symbols) + ".")
            .allocation,
        named,
        named.stream().map(symbol -> symbol + " has no price yet.").toList(),
        Answer.NO_PAUSE,
        null);
  }

  Advice until(long time) {
    return new Advice(allocation, warned, warnings, time, solved);
  }
}
