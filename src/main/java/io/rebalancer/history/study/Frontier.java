package io.rebalancer.history.study;

import io.rebalancer.model.Asset;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Effort;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The efficient frontier that one account can reach in whole lots, with the classical one beside
 * it. With an objective, each point has the least loss from risk and charges for its target, so it
 * makes only the trades that pay or that the target forces.
 *
 * @param points by rising target, from the portfolio of least risk to the highest return; empty
 *     where no target at all can be met
 * @param ownTarget the target of the point that stands for the subscription itself, if any
 */
public record Frontier(List<Point> points, @Nullable Double ownTarget) {

  /** Bisection steps in the search for the highest target, which find it to 0.03% of the range. */
  private static final int BISECTIONS = 12;

  /**
   * Both answers to one target.
   *
   * @param reachable in whole lots, within the fee and tax caps
   * @param classical with every asset divisible and no charges, but under the same limits
   */
  public record Point(double targetReturn, SolveSummary reachable, SolveSummary classical) {}

  /** Traces the frontier on the calling thread, within about {@code millis}. */
  public static Frontier within(Problem problem, int points, double millis) {
    long start = System.nanoTime();
    Supplier<Effort> effortPerSolve =
        () ->
            Effort.ofMillis(
                Math.max(
                    0,
                    Math.min(millis / points, (millis - (System.nanoTime() - start) / 1e6) / 8)));
    return trace(problem, points, effortPerSolve, JobRunner.SERIAL);
  }

  /**
   * Traces the frontier at evenly spaced targets. Adds the subscription's own target, and the
   * highest one that is met in whole lots.
   *
   * @param effort supplies the limit for each solve
   */
  public static Frontier trace(
      Problem problem, int points, Supplier<Effort> effort, JobRunner runner) {
    requireExpectedReturns(problem.market());
    Problem classical = ProblemVariants.classical(problem, 0);
    double[] range = range(classical, effort);
    if (range.length == 0) {
      return new Frontier(List.of(), null);
    }
    Set<Double> targets = new TreeSet<>();
    for (int i = 0; i < points; i++) {
      targets.add(range[0] + (range[1] - range[0]) * i / Math.max(1, points - 1));
    }
    Double ownTarget = ownTarget(problem, effort);
    Optional.ofNullable(ownTarget).ifPresent(targets::add);
    Function<Double, Point> solve =
        target ->
            new Point(
                target,
                SolveSummary.of(ProblemVariants.withTarget(problem, target), effort.get()),
                SolveSummary.of(ProblemVariants.withTarget(classical, target), effort.get()));
    List<Point> traced = new ArrayList<>(runner.map("Targets solved", List.copyOf(targets), solve));
    int beyond = traced.size();
    while (beyond > 0 && !traced.get(beyond - 1).reachable().hasAllocation()) {
      beyond--;
    }
    if (beyond > 0 && beyond < traced.size()) {
      double reached = traced.get(beyond - 1).targetReturn();
      double top =
          highestTarget(
              problem, reached, traced.get(beyond).targetReturn(), BISECTIONS / 2, effort);
      if (top > reached) {
        traced.add(beyond, solve.apply(top));
      }
    }
    return new Frontier(List.copyOf(traced), ownTarget);
  }

  private static void requireExpectedReturns(Market market) {
    for (Asset asset : market.assets()) {
      if (!asset.hasExpectedReturn()) {
        throw new InvalidInputException(
            "expectedReturn",
            "is missing for %s in market %s, but a frontier needs one for every asset"
                .formatted(asset.symbol(), market.marketId()));
      }
    }
  }

  /** The target return or, where an objective chooses the return, that of its answer. */
  private static @Nullable Double ownTarget(Problem problem, Supplier<Effort> effort) {
    Subscription terms = problem.subscription();
    if (terms.objective() == null || (terms.targetReturn() != null && terms.returnWeight() == 0)) {
      return terms.targetReturn();
    }
    SolveSummary own = SolveSummary.of(problem, effort.get());
    return own.hasAllocation() ? Double.valueOf(own.expectedReturn()) : terms.targetReturn();
  }

  /**
   * Returns the minimum-risk portfolio's return and the highest target that is met, or an empty
   * array if no allocation is found.
   */
  public static double[] range(Problem problem, Supplier<Effort> effort) {
    Market market = problem.market();
    DoubleSummaryStatistics returns =
        DoubleStream.concat(
                market.assets().stream().mapToDouble(Asset::expectedReturn),
                DoubleStream.of(market.cashReturn(), 0))
            .summaryStatistics();
    SolveSummary safest =
        SolveSummary.of(ProblemVariants.withTarget(problem, returns.getMin()), effort.get());
    return safest.hasAllocation()
        ? new double[] {
          safest.expectedReturn(),
          highestTarget(problem, safest.expectedReturn(), returns.getMax(), BISECTIONS, effort)
        }
        : new double[0];
  }

  private static double highestTarget(
      Problem problem, double reached, double beyond, int bisections, Supplier<Effort> effort) {
    // With a gap of 1, any allocation that keeps the rules ends the search.
    Problem anyAnswer = ProblemVariants.withGap(problem, 1);
    double low = reached;
    double high = beyond;
    for (int i = 0; i < bisections; i++) {
      double middle = (low + high) / 2;
      if (SolveSummary.of(ProblemVariants.withTarget(anyAnswer, middle), effort.get())
          .hasAllocation()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
