package io.rebalancer.solver.lattice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Answers;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.relaxation.DiagonalDecomposition;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Small problems end before the solver splits V, so the enumeration is tested on its own. */
class LatticeSearchTest {
  private final AtomicInteger proved = new AtomicInteger();

  @Test
  void shouldMatchEnumerationFromAnyCentreAndSplit() {
    Seeds.forEach(1500, this::check);
    assertTrue(proved.get() > 50, proved + " proved");
  }

  private void check(Problem problem, long seed) {
    if (problem.capital() <= 0 || problem.market().assets().stream().anyMatch(Asset::divisible)) {
      return;
    }
    ScaledProblem instance = new ScaledProblem(problem, true);
    Portfolio optimum = Enumeration.best(problem);
    if (optimum == null) {
      return;
    }
    SplittableRandom random = new SplittableRandom(seed);
    SearchBudget allowance = new SearchBudget(Double.POSITIVE_INFINITY, 100_000);
    double[] diagonal =
        DiagonalDecomposition.of(instance, random.doubles(instance.size).toArray(), allowance);
    if (Arrays.stream(diagonal).anyMatch(d -> d < 0)) {
      return;
    }
    double[] multipliers =
        random.doubles(instance.rows.size, -1, 1).map(m -> Math.max(0, m)).toArray();
    ExpansionPoint centre =
        new ExpansionPoint(instance, diagonal, anyTrades(instance, random), multipliers);
    Best best = new Best(problem, instance);
    LatticeSearch search = new LatticeSearch(instance, centre, best, allowance);

    search.advance(random.nextBoolean() ? 2 : 10_000);

    double noise = Answers.noise(problem, optimum.variance());
    assertTrue(search.bound() * instance.variancePerUnit() <= optimum.variance() + noise);
    if (search.bound() >= best.cutoff()) {
      assertEquals(optimum.variance(), best.variance, noise);
      proved.incrementAndGet();
    }
  }

  private static double[] anyTrades(ScaledProblem instance, SplittableRandom random) {
    double[] trades = new double[instance.size];
    for (int i = 0; i < trades.length; i++) {
      double share = Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.1)));
      double x = instance.low[i] + share * (instance.high[i] - instance.low[i]);
      trades[i] = random.nextInt(3) == 0 ? instance.nearest(i, x) : x;
    }
    return trades;
  }

  private static final class Best implements LatticeSearch.SolutionSink {
    private final Problem problem;
    private final ScaledProblem instance;
    double variance = Double.POSITIVE_INFINITY;

    Best(Problem problem, ScaledProblem instance) {
      this.problem = problem;
      this.instance = instance;
    }

    @Override
    public double cutoff() {
      return variance / instance.variancePerUnit();
    }

    @Override
    public boolean offer(double[] trades) {
      Portfolio portfolio = Portfolio.of(problem, instance.shares(trades));
      if (portfolio.violations().isEmpty()) {
        variance = Math.min(variance, portfolio.variance());
      }
      return true;
    }
  }
}
