package io.rebalancer.book.decision;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Messages;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Violation;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides what to tell one investor: wait, hold, or what the solver finds. */
public final class RebalancePolicy {
  /** Longer than any real pause, and short enough to add to a timestamp. */
  private static final double LONGEST_PAUSE_MILLIS = 1e15;

  private RebalancePolicy() {}

  public static RebalanceDecision advise(
      Investor investor, long now, Function<Problem, Allocation> solver) {
    Investor.InForce inForce = requireNonNull(investor.inForce);
    Subscription terms = inForce.subscription();
    if (terms == null) {
      return RebalanceDecision.without(
          inForce.terms(),
          Status.UNKNOWN,
          "A split has taken a holding past the limit of 1e18. Send the account again.");
    }
    PriceSnapshot sheet = inForce.board().sheet();
    if (sheet == null) {
      return RebalanceDecision.without(
          terms, Status.WAITING, "Waiting for market " + terms.marketId() + ".");
    }
    List<String> awaited = sheet.awaited(terms);
    if (!awaited.isEmpty()) {
      return RebalanceDecision.awaiting(terms, awaited);
    }
    Problem problem;
    try {
      problem = problem(investor, sheet);
    } catch (InvalidInputException misfit) {
      return RebalanceDecision.without(
          terms,
          Status.WAITING,
          "Waiting for a market and a subscription that fit each other: "
              + misfit.getMessage()
              + ".");
    }
    RebalanceDecision pause = pause(investor, problem, sheet, now);
    return pause != null ? pause : weigh(problem, sheet, solver.apply(problem));
  }

  /** The investor's problem at these prices, to be started from the last optimum. */
  public static Problem problem(Investor investor, PriceSnapshot sheet) {
    Problem problem =
        sheet.problem(requireNonNull(requireNonNull(investor.inForce).subscription()));
    ShareCounts optimum = investor.answer.optimum();
    return optimum == null ? problem : problem.withPrevious(optimum.in(sheet.market()));
  }

  /** The holds that need no solve. */
  private static @Nullable RebalanceDecision pause(
      Investor investor, Problem problem, PriceSnapshot sheet, long now) {
    String halt = sheet.halt();
    if (halt != null) {
      return RebalanceDecision.hold(problem, sheet, halt, null);
    }
    RebalanceDecision early = beforeFillsCount(investor, problem, sheet, now);
    if (early != null) {
      return early;
    }
    if (isOverdrawn(problem)) {
      return null;
    }
    double seconds = problem.subscription().policy().cooldownSeconds();
    long cooldown = (long) Math.min(seconds * 1000, LONGEST_PAUSE_MILLIS);
    InvestorVersions progress = investor.progress;
    Instant asOf = sheet.quotes().asOf();
    // Whichever time runs out first: a replay moves the market's, and a quiet feed only the clock.
    boolean overByPrices =
        asOf != null && Math.min(asOf.toEpochMilli(), now) >= progress.lastFillAt() + cooldown;
    if (cooldown > 0 && !overByPrices && now < progress.lastFillReceivedAt() + cooldown) {
      String reason =
          "The cooldown of "
              + Messages.number(seconds)
              + " s after the fill of "
              + Messages.time(progress.lastFillAt())
              + " has not ended.";
      return RebalanceDecision.hold(problem, sheet, reason, null)
          .until(progress.lastFillReceivedAt() + cooldown);
    }
    RebalanceTarget goal = investor.answer.goal();
    if (goal != null && goal.isReached(investor, problem)) {
      String reason =
          "The holdings have reached the last allocation, and no price, cash or terms have changed since.";
      return RebalanceDecision.hold(problem, sheet, reason, null);
    }
    return null;
  }

  /** A fill that is dated before the account is skipped, and one before a split is multiplied. */
  private static @Nullable RebalanceDecision beforeFillsCount(
      Investor investor, Problem problem, PriceSnapshot sheet, long now) {
    long openedAt = requireNonNull(investor.inForce).openedAt();
    long from = Math.max(openedAt, investor.board().newestSplit());
    if (from <= now) {
      return null;
    }
    String reason =
        (from == openedAt ? "The account" : "A split")
            + " is dated "
            + Messages.time(from)
            + ", which is ahead of the clock, so fills could not be booked rightly until then.";
    return RebalanceDecision.hold(problem, sheet, reason, null).until(from);
  }

  /** Turns a solved allocation into a hold where it is within the drift band. */
  public static RebalanceDecision weigh(Problem problem, PriceSnapshot sheet, Allocation solved) {
    Double band = problem.subscription().policy().driftBand();
    if (band == null || !solved.status().isSolved() || isOverdrawn(problem)) {
      return RebalanceDecision.of(solved, sheet, solved);
    }
    double widest = (band + Problem.TOLERANCE) * problem.capital();
    double cashChange = requireNonNull(solved.figures()).cash() - cash(problem);
    boolean holds =
        Math.abs(cashChange) <= widest
            && solved.trades().stream().allMatch(trade -> trade.value() <= widest)
            && Portfolio.held(problem).violations().stream().noneMatch(Violation::breaksLimit);
    return holds
        ? RebalanceDecision.hold(
            problem,
            sheet,
            "Every position and the cash are within the driftBand of "
                + Messages.number(band)
                + " of their target weights.",
            solved)
        : RebalanceDecision.of(solved, sheet, solved);
  }

  private static boolean isOverdrawn(Problem problem) {
    return cash(problem) < 0 || problem.capital() <= 0;
  }

  private static double cash(Problem problem) {
    return requireNonNull(problem.subscription().account()).cash();
  }
}
