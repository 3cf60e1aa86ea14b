package io.rebalancer.book.decision;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Messages;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.investor.ModelLink;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.model.limit.Budget;
import io.rebalancer.model.limit.LimitPaths;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an investor waits, holds, or trades as the solver says. It has no side effects.
 */
public final class RebalancePolicy {
  /** Longer than any real cooldown, and short enough to add to a timestamp without overflow. */
  private static final double LONGEST_COOLDOWN_MILLIS = 1e15;

  private RebalancePolicy() {}

  public static RebalanceDecision decide(
      DecisionInput input,
      @Nullable OrderHold orderHold,
      long now,
      Function<Problem, Allocation> solver) {
    Subscription subscription = input.subscription();
    if (subscription == null) {
      return RebalanceDecision.empty(input.terms(), Status.UNKNOWN, requireNonNull(input.fault()));
    }
    ModelLink link = input.link();
    if (link != null && link.fault() != null) {
      return RebalanceDecision.empty(
          subscription, Status.WAITING, "Waiting for its model: " + link.fault() + ".");
    }
    PriceSnapshot prices = input.prices();
    if (prices == null) {
      return RebalanceDecision.empty(
          subscription, Status.WAITING, "Waiting for market " + subscription.marketId() + ".");
    }
    List<String> unpriced = prices.missingFor(subscription);
    if (!unpriced.isEmpty()) {
      return RebalanceDecision.awaitingPrices(subscription, unpriced);
    }
    Problem problem;
    try {
      problem = input.problem();
    } catch (InvalidInputException mismatch) {
      return RebalanceDecision.awaitingFit(
          subscription, link == null ? null : link.modelId(), mismatch);
    }
    if (orderHold != null) {
      return RebalanceDecision.hold(problem, prices, orderHold.reason(), null)
          .until(orderHold.until());
    }
    RebalanceDecision hold = holdWithoutSolve(input, problem, prices, now);
    return hold != null ? hold : afterSolve(input, problem, prices, solver.apply(problem));
  }

  /**
   * Returns true if an optimal hold at the earlier prices would be repeated now, given that it is
   * still optimal and that the terms and the account are the same.
   */
  @SuppressWarnings("ReferenceEquality") // A market that is sent again is solved again.
  public static boolean wouldRepeatHold(
      PriceSnapshot earlier, PriceSnapshot prices, long newestSplitAt, long now) {
    return prices.market() == earlier.market()
        && prices.frozenSymbols().equals(earlier.frozenSymbols())
        && prices.haltReason() == null
        && newestSplitAt <= now
        && !isDatedBefore(prices, earlier);
  }

  /** A price that was dated ahead may have ended a cooldown, which resumes once it is replaced. */
  private static boolean isDatedBefore(PriceSnapshot prices, PriceSnapshot other) {
    Instant asOf = prices.quotes().asOf();
    Instant otherAsOf = other.quotes().asOf();
    return otherAsOf != null && (asOf == null || asOf.isBefore(otherAsOf));
  }

  /** Returns null if the problem must be solved. */
  private static @Nullable RebalanceDecision holdWithoutSolve(
      DecisionInput input, Problem problem, PriceSnapshot prices, long now) {
    String halt = prices.haltReason();
    if (halt != null) {
      return RebalanceDecision.hold(problem, prices, halt, null);
    }
    RebalanceDecision hold = holdWhileDatedAhead(input, problem, prices, now);
    if (hold != null || isOverdrawn(problem)) {
      return hold;
    }
    hold = holdDuringCooldown(input.versions(), problem, prices, now);
    if (hold != null) {
      return hold;
    }
    // With an objective it is solved even so, since that usually proves the hold.
    return problem.subscription().objective() == null && hasReachedTarget(input, problem)
        ? holdAtTarget(problem, prices, null)
        : null;
  }

  /**
   * Fees lower the capital, so a reached target may just miss a limit on weights. To trade again
   * would cost another fee, without end. But fills that cost more than was planned must not leave
   * too little cash.
   */
  private static boolean hasReachedTarget(DecisionInput input, Problem problem) {
    RebalanceTarget target = input.last().target();
    return target != null
        && target.isReached(input, problem)
        && !isOverdrawn(problem)
        && Budget.freeCash(problem)
            >= (new AppliedLimits(problem).minCash() - Problem.TOLERANCE) * problem.capital();
  }

  private static RebalanceDecision holdAtTarget(
      Problem problem, PriceSnapshot prices, @Nullable Allocation solved) {
    String reason =
        "The holdings have reached the last allocation, and no price, cash or terms have changed since.";
    return RebalanceDecision.hold(problem, prices, reason, solved);
  }

  /**
   * Holds while the account or a split is dated ahead of the clock. A fill made now would be dated
   * before it, and so be skipped, or have the split applied to it.
   */
  private static @Nullable RebalanceDecision holdWhileDatedAhead(
      DecisionInput input, Problem problem, PriceSnapshot prices, long now) {
    long until = Math.max(input.openedAt(), input.newestSplitAt());
    if (until <= now) {
      return null;
    }
    String reason =
        (until == input.openedAt() ? "The account" : "A split")
            + " is dated "
            + Messages.time(until)
            + ", which is ahead of the clock, so fills could not be booked rightly until then.";
    return RebalanceDecision.hold(problem, prices, reason, null).until(until);
  }

  /**
   * A cooldown ends by the prices' timestamps or by the clock, whichever is first. Replayed history
   * advances only the first, and a quiet feed only the second.
   */
  private static @Nullable RebalanceDecision holdDuringCooldown(
      InvestorVersions versions, Problem problem, PriceSnapshot prices, long now) {
    double seconds = problem.subscription().policy().cooldownSeconds();
    long cooldown = (long) Math.min(seconds * 1000, LONGEST_COOLDOWN_MILLIS);
    long endByClock = versions.lastFillReceivedAt() + cooldown;
    Instant asOf = prices.quotes().asOf();
    boolean endedByPrices =
        asOf != null && Math.min(asOf.toEpochMilli(), now) >= versions.lastFillAt() + cooldown;
    if (cooldown <= 0 || endedByPrices || now >= endByClock) {
      return null;
    }
    String reason =
        "The cooldown of "
            + Messages.number(seconds)
            + " s after the fill of "
            + Messages.time(versions.lastFillAt())
            + " has not ended.";
    return RebalanceDecision.hold(problem, prices, reason, null).until(endByClock);
  }

  /** Returns the solver's answer, unless the policy turns it into a hold. */
  public static RebalanceDecision afterSolve(
      DecisionInput input, Problem problem, PriceSnapshot prices, Allocation solved) {
    if (problem.subscription().objective() != null) {
      RebalanceDecision asSolved = RebalanceDecision.of(solved, prices, solved);
      if (asSolved.isOptimalHold()) {
        return asSolved;
      }
      if (hasReachedTarget(input, problem)) {
        return holdAtTarget(problem, prices, solved.status().isSolved() ? solved : null);
      }
    }
    return applyDriftBand(problem, prices, solved);
  }

  /** Returns a hold if the account is within the drift band of the solved allocation. */
  private static RebalanceDecision applyDriftBand(
      Problem problem, PriceSnapshot prices, Allocation solved) {
    Double band = problem.subscription().policy().driftBand();
    if (band == null || !solved.status().isSolved() || isOverdrawn(problem)) {
      return RebalanceDecision.of(solved, prices, solved);
    }
    double allowedDrift = (band + Problem.TOLERANCE) * problem.capital();
    double cashChange = requireNonNull(solved.figures()).cash() - Budget.freeCash(problem);
    boolean withinBand =
        Math.abs(cashChange) <= allowedDrift
            && solved.trades().stream().allMatch(trade -> trade.value() <= allowedDrift)
            && Portfolio.held(problem).violations().stream().noneMatch(LimitPaths::isOfLimit);
    return withinBand
        ? RebalanceDecision.hold(
            problem,
            prices,
            "Every position and the cash are within "
                + Messages.number(BigDecimal.valueOf(band).movePointRight(2))
                + " pp of their target weights (policy.driftBand).",
            solved)
        : RebalanceDecision.of(solved, prices, solved);
  }

  /** Cash below the reserve counts as an overdraft. */
  private static boolean isOverdrawn(Problem problem) {
    return Budget.freeCash(problem) < 0 || problem.capital() <= 0;
  }
}
