package io.rebalancer.solver.lattice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Answers;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.RandomProblems;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.relaxation.DiagonalDecomposition;
import io.rebalancer.solver.relaxation.DualPoint;
import io.rebalancer.solver.relaxation.LagrangianBound;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Small problems end before the solver chooses a D, so the enumeration is tested on its own. */
class LatticeSearchTest {
  private final AtomicInteger proved = new AtomicInteger();

  @Test
  void shouldMatchEnumerationFromAnyExpansionPointAndDiagonal() {
    Seeds.forEach(1500, this::check);
    assertTrue(proved.get() > 50, proved + " proved");
  }

  /** The enumeration gives the separable rows no multiplier, so they are 0 in the dual point. */
  @Test
  void shouldStartFromThePureBoundAtAnyExpansionPoint() {
    AtomicInteger compared = new AtomicInteger();
    Seeds.forEach(
        2000,
        RandomProblems::tooLargeToEnumerate,
        (problem, seed) -> {
          if (problem.capital() <= 0 || !Enumeration.isExact(problem)) {
            return;
          }
          ScaledProblem scaled = new ScaledProblem(problem, true);
          if (scaled.isEmpty()) {
            return;
          }
          SplittableRandom random = new SplittableRandom(seed);
          // The two formulas must agree for any D ≥ 0, whether or not it makes a valid bound.
          double[] diagonal = halfZero(scaled.size, random);
          double[] multipliers =
              Arrays.copyOf(halfZero(scaled.rows.linearCount, random), scaled.rows.size);
          double[] trades = anyTrades(scaled, random);
          double[] y = new double[scaled.size];
          Arrays.setAll(y, i -> scaled.weight(i, trades[i]));

          double bound = new ExpansionPoint(scaled, diagonal, trades, multipliers).bound;

          double pure = LagrangianBound.of(scaled, new DualPoint(y, multipliers, diagonal));
          assertEquals(
              pure, bound, 1e-12 * (1 + Math.abs(pure) + scaled.quadratic(y, scaled.gradient(y))));
          compared.incrementAndGet();
        });

    assertTrue(compared.get() > 1000, compared + " compared");
  }

  private static double[] halfZero(int count, SplittableRandom random) {
    return random.doubles(count, -1, 1).map(value -> Math.max(0, value)).toArray();
  }

  private void check(Problem problem, long seed) {
    if (problem.capital() <= 0 || problem.market().assets().stream().anyMatch(Asset::divisible)) {
      return;
    }
    ScaledProblem scaled = new ScaledProblem(problem, true);
    Portfolio optimum = Enumeration.best(problem);
    if (optimum == null) {
      return;
    }
    SplittableRandom random = new SplittableRandom(seed);
    SearchBudget searchBudget = new SearchBudget(Double.POSITIVE_INFINITY, 100_000);
    double[] diagonal =
        DiagonalDecomposition.of(scaled.risk, random.doubles(scaled.size).toArray(), searchBudget);
    if (Arrays.stream(diagonal).anyMatch(d -> d < 0)) {
      return;
    }
    double[] multipliers = halfZero(scaled.rows.size, random);
    ExpansionPoint expansion =
        new ExpansionPoint(scaled, diagonal, anyTrades(scaled, random), multipliers);
    Best best = new Best(problem, scaled);
    LatticeSearch search = new LatticeSearch(scaled, expansion, best, searchBudget);

    search.advance(random.nextBoolean() ? 2 : 10_000);

    double noise = Answers.noise(problem, optimum.variance());
    assertTrue(search.bound() * scaled.valuePerUnit() <= optimum.variance() + noise);
    if (search.bound() >= best.cutoff()) {
      assertEquals(optimum.variance(), best.variance, noise);
      proved.incrementAndGet();
    }
  }

  private static double[] anyTrades(ScaledProblem scaled, SplittableRandom random) {
    double[] trades = new double[scaled.size];
    for (int i = 0; i < trades.length; i++) {
      double share = Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.1)));
      double x = scaled.low[i] + share * (scaled.high[i] - scaled.low[i]);
      trades[i] = random.nextInt(3) == 0 ? scaled.nearest(i, x) : x;
    }
    return trades;
  }

  private static final class Best implements LatticeSearch.SolutionSink {
    private final Problem problem;
    private final ScaledProblem scaled;
    double variance = Double.POSITIVE_INFINITY;

    Best(Problem problem, ScaledProblem scaled) {
      this.problem = problem;
      this.scaled = scaled;
    }

    @Override
    public double cutoff() {
      return variance / scaled.valuePerUnit();
    }

    @Override
    public boolean offer(double[] trades) {
      Portfolio portfolio = Portfolio.of(problem, scaled.shares(trades));
      if (portfolio.violations().isEmpty()) {
        variance = Math.min(variance, portfolio.variance());
      }
      return true;
    }
  }
}
