package io.rebalancer.solver.relaxation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Asset;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.RandomProblems;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.branch.AutoSearch;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.formulation.Vectors;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.junit.jupiter.api.Test;

/** Holds every bound that real searches use to {@link LagrangianBound} at the same dual point. */
class DualBoundPropertiesTest {
  /** Relative to the size of the summed terms: what no bound may exceed the pure one by. */
  private static final double WORST_ROUNDING = 1e-9;

  /** What nearly all are within. It is fine enough to see the rows' tolerance of 1e-9. */
  private static final double USUAL_ROUNDING = 1e-11;

  /** At a gap of 0 with a divisible asset, this share of a bound may ignore the tolerance. */
  private static final double TOLERANCE_SHARE = 1e-6;

  /** What the checked bounds must include. All but the first count nodes below a root only. */
  private enum Coverage {
    ROOT,
    NODE,
    DENSE_RISK,
    FACTOR_RISK,
    DIVISIBLE_ASSET,
    POSITIVE_DIAGONAL,
    LINEAR_MULTIPLIER,
    SEPARABLE_MULTIPLIER,
    FEES,
    TAXES,
    TURNOVER,
    POSITION_COUNT,
    GAPS_IN_TRADES,
    GROUPS,
    BENCHMARK,
    PRICED_CHARGES,
    BUDGET_THAT_PAYS_CHARGES,
    GAINS_TAX,
    GAINS_BUDGET,
    REMAINDER,
    NEGATIVE_BOUND
  }

  private final Map<Coverage, Integer> covered = new EnumMap<>(Coverage.class);
  private int checked;
  private int unequal;
  private double[] lastDiagonal = {};

  @Test
  void shouldEqualPureBoundAtRootsAndNodesOfRealSearches() {
    Seeds.forEachKind(1500, this::search);
    Seeds.forEach(700, RandomProblems::largeWithObjective, this::search);
    Seeds.forEach(400, RandomProblems::largeWithTaxLots, this::search);
    Seeds.forEach(700, RandomProblems::tooLargeToEnumerate, this::search);

    assertThat(covered).containsOnlyKeys(Coverage.values());
    assertThat(covered)
        .allSatisfy((what, count) -> assertThat(count).as("%s", what).isGreaterThan(200));
    assertThat(covered.get(Coverage.NODE)).isGreaterThan(10_000);
    assertThat(unequal).isLessThanOrEqualTo(checked / 5000);
  }

  private void search(Problem problem, long seed) {
    if (problem.capital() <= 0) {
      return;
    }
    double gap = seed % 2 == 0 ? 1e-4 : 0;
    boolean divisible = problem.market().assets().stream().anyMatch(Asset::divisible);
    double toleranceShare =
        gap == 0 && divisible && problem.subscription().objective() == null ? TOLERANCE_SHARE : 0;

    AutoSearch.solve(
        problem,
        gap,
        new SearchBudget(Double.POSITIVE_INFINITY, 1000),
        (scaled, point, low, high, bound) -> {
          checkSemidefinite(scaled, point.diagonal());
          checkBound(
              scaled, point, LagrangianBound.of(scaled, point, low, high), bound, toleranceShare);
          count(problem, scaled, point, low, high);
          countIf(problem.subscription().objective() != null && bound < 0, Coverage.NEGATIVE_BOUND);
        });
  }

  private void checkBound(
      ScaledProblem scaled, DualPoint point, double pure, double fast, double toleranceShare) {
    double toleranceTerm =
        Vectors.dot(point.multipliers(), scaled.rows.tolerance, scaled.rows.size);
    double expected = pure + Math.min(toleranceTerm, toleranceShare * Math.abs(pure));
    // A nearly singular working set can put y far out, where y'Qy is a sum of huge terms. There
    // the bound may be lower than the pure one, but never higher.
    double squaredLength = Vectors.dot(point.weights(), point.weights(), scaled.size);
    double size = 1 + Math.abs(pure) + Arrays.stream(point.multipliers()).sum();
    assertTrue(
        fast <= expected + WORST_ROUNDING * size,
        () -> "bound " + fast + " is above the pure " + pure);
    checked++;
    unequal += Math.abs(fast - expected) <= USUAL_ROUNDING * (size + squaredLength) ? 0 : 1;
  }

  /** The pure bound's one assumption. The factorisation throws unless it holds. */
  private void checkSemidefinite(ScaledProblem scaled, double[] diagonal) {
    if (scaled.size == 0 || Arrays.equals(diagonal, lastDiagonal)) {
      return;
    }
    lastDiagonal = diagonal;
    double[][] q = new double[scaled.size][scaled.size];
    for (int i = 0; i < q.length; i++) {
      for (int k = 0; k <= i; k++) {
        q[i][k] = scaled.risk.entry(i, k);
        q[k][i] = q[i][k];
      }
      q[i][i] += USUAL_ROUNDING * (1 + q[i][i]) - diagonal[i];
    }
    new CholeskyDecomposition(new Array2DRowRealMatrix(q, false), 0, 0).getDeterminant();
  }

  private void count(
      Problem problem, ScaledProblem scaled, DualPoint point, double[] low, double[] high) {
    boolean isRoot = Arrays.equals(low, scaled.low) && Arrays.equals(high, scaled.high);
    countIf(isRoot, Coverage.ROOT);
    if (isRoot) {
      return;
    }
    boolean factored = problem.market().risk() instanceof FactorModel;
    Limits limits = problem.subscription().limits();
    double[] multipliers = point.multipliers();
    int linear = scaled.rows.linearCount;
    boolean separable = Arrays.stream(multipliers, linear, multipliers.length).anyMatch(m -> m > 0);
    countIf(true, Coverage.NODE);
    countIf(scaled.costColumn >= 0, Coverage.PRICED_CHARGES);
    countIf(
        scaled.rows.firstSeparable < linear && multipliers[scaled.rows.budget] > 0,
        Coverage.BUDGET_THAT_PAYS_CHARGES);
    countIf(!factored, Coverage.DENSE_RISK);
    countIf(factored, Coverage.FACTOR_RISK);
    countIf(
        IntStream.range(0, scaled.size).anyMatch(i -> !scaled.integral[i] && low[i] < high[i]),
        Coverage.DIVISIBLE_ASSET);
    countIf(Arrays.stream(point.diagonal()).anyMatch(d -> d > 0), Coverage.POSITIVE_DIAGONAL);
    countIf(Arrays.stream(multipliers, 0, linear).anyMatch(m -> m > 0), Coverage.LINEAR_MULTIPLIER);
    countIf(separable, Coverage.SEPARABLE_MULTIPLIER);
    countIf(separable && !problem.subscription().fees().isEmpty(), Coverage.FEES);
    countIf(separable && !problem.subscription().taxes().isEmpty(), Coverage.TAXES);
    countIf(separable && limits.maxTurnover() != null, Coverage.TURNOVER);
    countIf(separable && limits.maxPositions() != null, Coverage.POSITION_COUNT);
    countIf(limits.minWeight() != null || limits.minTradeValue() != null, Coverage.GAPS_IN_TRADES);
    countIf(
        scaled.costColumn >= 0 && problem.subscription().gainsTax() != null, Coverage.GAINS_TAX);
    countIf(separable && limits.perYear().realisedGain() != null, Coverage.GAINS_BUDGET);
    countIf(
        IntStream.range(0, scaled.size).anyMatch(i -> low[i] < scaled.exitTrade(i)),
        Coverage.REMAINDER);
    countIf(!limits.groups().isEmpty(), Coverage.GROUPS);
    countIf(!problem.subscription().benchmark().isEmpty(), Coverage.BENCHMARK);
  }

  private void countIf(boolean condition, Coverage what) {
    if (condition) {
      covered.merge(what, 1, Integer::sum);
    }
  }
}
