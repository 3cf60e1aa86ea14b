package io.rebalancer.solver.relaxation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Answers;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.SmallProblems;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the pure bound to enumeration, which values portfolios by the model alone. */
class LagrangianBoundPropertiesTest {
  private static final int POINTS_PER_PROBLEM = 12;

  private int checked;
  private int withinOnePercent;

  @Test
  void shouldNeverExceedOptimumAtAnyDualPoint() {
    Seeds.forEachKind(1200, this::checkDualPoints);

    assertThat(checked).isGreaterThan(15_000);
    // Weak bounds alone would pass whatever the formula.
    assertThat(withinOnePercent).isGreaterThan(3_000);
  }

  @Test
  void shouldEqualObjectiveWhenEveryTradeIsFixedAndNoRowHasAMultiplier() {
    Seeds.forEachKind(
        300,
        (problem, seed) -> {
          Portfolio optimum = Enumeration.isExact(problem) ? Enumeration.best(problem) : null;
          if (optimum == null) {
            return;
          }
          ScaledProblem scaled = new ScaledProblem(problem, true);
          double[] trades = trades(scaled, optimum);
          DualPoint point =
              new DualPoint(
                  weights(scaled, trades),
                  new double[scaled.rows.size],
                  anyDiagonal(scaled, new SplittableRandom(seed)));

          double bound = LagrangianBound.of(scaled, point, trades, trades);

          double value = valueAsATrade(optimum);
          if (isPiecewiseLinear(problem)) {
            assertEquals(value, bound * scaled.valuePerUnit(), Answers.noise(problem, value));
          }
        });
  }

  @Test
  void shouldBeInfiniteWhenARangeHoldsNoWholeLot() {
    ScaledProblem scaled =
        new ScaledProblem(SmallProblems.acmeAndBolt("'cash': 1000, 'targetReturn': 0.05"), true);
    DualPoint origin = new DualPoint(new double[2], new double[scaled.rows.size], new double[2]);

    double bound = LagrangianBound.of(scaled, origin, new double[] {1.2, 0}, new double[] {1.8, 2});

    assertThat(bound).isEqualTo(Double.POSITIVE_INFINITY);
  }

  @Test
  void shouldRefuseNegativeMultiplier() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new DualPoint(new double[1], new double[] {-1e-9}, new double[1]));
  }

  private void checkDualPoints(Problem problem, long seed) {
    Portfolio optimum = Enumeration.best(problem);
    if (optimum == null) {
      return;
    }
    SplittableRandom random = new SplittableRandom(seed);
    ScaledProblem scaled = new ScaledProblem(problem, random.nextInt(4) > 0);
    double[] trades = trades(scaled, optimum);
    for (int k = 0; k < POINTS_PER_PROBLEM; k++) {
      double[] low = scaled.low.clone();
      double[] high = scaled.high.clone();
      if (k % 2 == 1) {
        narrowAround(scaled, trades, low, high, random);
      }
      DualPoint best = nearlyOptimalPoint(scaled, anyDiagonal(scaled, random), low, high);
      DualPoint point = perturbed(best, k < 4 ? 0 : Math.pow(10, random.nextInt(-4, 2)), random);

      double bound = LagrangianBound.of(scaled, point, low, high) * scaled.valuePerUnit();

      double value = valueAsATrade(optimum);
      assertTrue(
          bound <= value + Answers.noise(problem, value),
          () -> "bound " + bound + " is above the feasible " + value);
      checked++;
      withinOnePercent += bound > value - 0.01 * Math.abs(value) ? 1 : 0;
    }
  }

  /** The bound counts the minimum benefit for every portfolio, even the one that holds. */
  private static double valueAsATrade(Portfolio portfolio) {
    Objective objective = portfolio.problem().subscription().objective();
    boolean spared = objective != null && !portfolio.hasTrades();
    return portfolio.objectiveValue()
        + (spared ? objective.minBenefit() * portfolio.problem().capital() : 0);
  }

  /** A priced charge with a power term is underestimated between its breakpoints. */
  private static boolean isPiecewiseLinear(Problem problem) {
    Subscription terms = problem.subscription();
    return terms.objective() == null
        || Stream.concat(terms.fees().stream(), terms.taxes().stream())
            .allMatch(rule -> rule.power() == null);
  }

  /** Narrows the ranges at random, as branching does, but keeps the given trades inside. */
  private static void narrowAround(
      ScaledProblem scaled, double[] trades, double[] low, double[] high, SplittableRandom random) {
    for (int i = 0; i < scaled.size; i++) {
      double kept = Math.max(0, random.nextDouble(-0.5, 1));
      low[i] = scaled.nearest(i, trades[i] + kept * (low[i] - trades[i]));
      high[i] = scaled.nearest(i, trades[i] + kept * (high[i] - trades[i]));
    }
  }

  /** Where the fast path ends. Only its point is taken, so its errors cannot hide any here. */
  private static DualPoint nearlyOptimalPoint(
      ScaledProblem scaled, double[] diagonal, double[] low, double[] high) {
    double[] origin = new double[scaled.size];
    Relaxation relaxation =
        new Relaxation(scaled, diagonal, origin, new double[scaled.rows.size], 0, ample(), null);
    for (int i = 0; i < scaled.size; i++) {
      relaxation.narrow(i, low[i], high[i]);
    }
    relaxation.solve(Double.POSITIVE_INFINITY);
    return relaxation.isSolved()
        ? new DualPoint(relaxation.primal().weights(), relaxation.multipliers(), diagonal)
        : new DualPoint(origin, new double[scaled.rows.size], diagonal);
  }

  /** At a distance of 1 or more, little is left of the point: weights are fractions of capital. */
  private static DualPoint perturbed(DualPoint point, double distance, SplittableRandom random) {
    return new DualPoint(
        Arrays.stream(point.weights()).map(y -> y + distance * random.nextGaussian()).toArray(),
        Arrays.stream(point.multipliers())
            .map(multiplier -> Math.max(0, multiplier + distance * random.nextGaussian()))
            .toArray(),
        point.diagonal());
  }

  /** A D that leaves V - D semidefinite. Lowering an entry keeps that so, even below 0. */
  private static double[] anyDiagonal(ScaledProblem scaled, SplittableRandom random) {
    double[] importance = random.doubles(scaled.size).toArray();
    return Arrays.stream(DiagonalDecomposition.of(scaled.risk, importance, ample()))
        .map(d -> random.nextInt(4) == 0 ? d - random.nextDouble() : d)
        .toArray();
  }

  private static double[] trades(ScaledProblem scaled, Portfolio portfolio) {
    double[] shares = new double[scaled.size];
    Arrays.setAll(shares, portfolio::shares);
    return scaled.tradesToward(shares);
  }

  private static double[] weights(ScaledProblem scaled, double[] trades) {
    double[] weights = new double[scaled.size];
    Arrays.setAll(weights, i -> scaled.weight(i, trades[i]));
    return weights;
  }

  private static SearchBudget ample() {
    return new SearchBudget(Double.POSITIVE_INFINITY, Long.MAX_VALUE);
  }
}
