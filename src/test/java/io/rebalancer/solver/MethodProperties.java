package io.rebalancer.solver;

import static io.rebalancer.solver.Answers.assertProved;
import static io.rebalancer.solver.Answers.assertSound;
import static io.rebalancer.solver.Answers.value;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every exact method must show on random mixes of every rule. */
abstract class MethodProperties {
  static final Effort AMPLE = Effort.ofNodes(2_000_000);

  private final Solver solver = new Solver().withoutDiagnosis();
  private final SolverMethod method;
  private final int cases;

  MethodProperties(SolverMethod method, int cases) {
    this.method = method;
    this.cases = cases;
  }

  Allocation solve(Problem problem, Effort effort) {
    return solver.solve(Restatements.by(method, problem), effort);
  }

  @Test
  void shouldMatchEnumerationWhenRulesAreMixed() {
    Seeds.forEachKind(
        3 * cases,
        (problem, seed) -> {
          Portfolio best = Enumeration.best(problem);
          Allocation answer = solve(problem, AMPLE);
          assertProved(problem, answer, best == null ? null : best.objectiveValue());
          if (Enumeration.isExact(problem)) {
            assertEquals(best != null, answer.status().isSolved());
          }
        });
  }

  /** Dust is a holding too small for a relaxation to resolve, so a rare search ends unproved. */
  @Test
  void shouldClaimNothingFalseWhenHoldingsAreDust() {
    IntSummaryStatistics unproved = new IntSummaryStatistics();
    Seeds.forEachKind(
        cases,
        (given, seed) -> {
          Problem problem = withDust(given, new Dice(~seed));
          Portfolio best = Enumeration.best(problem);
          Allocation answer = solve(problem, AMPLE);
          assertSound(problem, answer, best == null ? null : best.objectiveValue());
          unproved.accept(answer.status().isProved() ? 0 : 1);
        });
    assertTrue(unproved.getAverage() <= 1e-4, unproved::toString);
  }

  @ParameterizedTest
  @ValueSource(longs = {6_162, 7_573, 9_329, 9_754, 11_004, 15_028, 17_985})
  void shouldProveWhenItMattersWhetherDustIsSold(long seed) {
    Problem problem = withDust(RandomProblems.of(seed), new Dice(~seed));
    Portfolio best = Enumeration.best(problem);

    assertProved(problem, solve(problem, AMPLE), best == null ? null : best.objectiveValue());
  }

  @ParameterizedTest
  @ValueSource(longs = {9_008_256, 9_017_238})
  void shouldCloseDustWhenItsMinimumIsWithinTheTolerance(long seed) {
    Problem problem = withDust(RandomProblems.withObjective(seed), new Dice(~seed));

    assertProved(problem, solve(problem, AMPLE), Enumeration.best(problem).objectiveValue());
  }

  @Test
  void shouldProveWhenADivisibleAssetHasAGainsBudget() {
    Problem problem = RandomProblems.withTaxLots(1_000_176);

    assertProved(problem, solve(problem, AMPLE), Enumeration.best(problem).objectiveValue());
  }

  @Test
  void shouldGiveSameValueWhenAssetsAreReordered() {
    Seeds.forEachKind(
        cases, (problem, seed) -> assertAgree(problem, Restatements.shuffled(problem, seed), 1));
  }

  @Test
  void shouldGiveSameValueWhenCurrencyIsScaled() {
    Seeds.forEachKind(
        cases,
        (problem, seed) -> {
          double scale = new Dice(~seed).oneOf(1e-5, 0.01, 157.3, 1e7);
          assertAgree(problem, Restatements.scaled(problem, scale), scale);
        });
  }

  @Test
  void shouldGiveSameValueWhenStartedWarm() {
    Seeds.forEachKind(
        cases, (problem, seed) -> assertAgree(problem, warmed(problem, new Dice(~seed)), 1));
  }

  @Test
  void shouldKeepBoundValidWhenStoppedAtAnyNodeLimit() {
    Seeds.forEachKind(
        cases,
        (problem, seed) -> {
          Dice dice = new Dice(~seed);
          Allocation full = solve(problem, AMPLE);
          int nodes = (int) Math.min(full.solver().nodes(), 1000);
          for (int limit : new int[] {dice.below(3), dice.below(nodes + 1)}) {
            Problem start = dice.chance(0.3) ? warmed(problem, dice) : problem;
            Allocation stopped = solve(start, Effort.ofNodes(limit));
            assertSound(problem, stopped, value(full));
            assertSound(problem, full, value(stopped));
          }
        });
  }

  /** Each answer is a feasible point that the other's proof must allow for. */
  private void assertAgree(Problem problem, Problem restated, double scale) {
    Allocation first = solve(problem, AMPLE);
    Allocation second = solve(restated, AMPLE);
    assertEquals(first.status(), second.status());
    boolean solved = first.status().isSolved();
    double factor = problem.subscription().objective() == null ? scale * scale : scale;
    assertProved(problem, first, solved ? value(second) / factor : null);
    assertProved(restated, second, solved ? value(first) * factor : null);
  }

  /** Adds a holding near {@link Problem#NO_SHARES} in each asset that was not held. */
  private static Problem withDust(Problem problem, Dice dice) {
    Subscription terms = problem.subscription();
    List<Holding> holdings = new ArrayList<>(terms.account().holdings());
    for (Asset asset : problem.market().assets()) {
      if (holdings.stream().noneMatch(held -> held.symbol().equals(asset.symbol()))) {
        double shares = Problem.NO_SHARES * dice.oneOf(0.5, 1.0, 1.0, 1.5, 2.0, 3.0, 100.0);
        holdings.add(new Holding(asset.symbol(), shares, null));
      }
    }
    Account account = new Account(terms.account().cash(), holdings, null);
    return problem.withSubscription(terms.toBuilder().account(account).build());
  }

  /** Starts from the optimum, from near it, or from shares that may break every rule. */
  private Problem warmed(Problem problem, Dice dice) {
    Portfolio optimum = Answers.portfolio(problem, solve(problem, AMPLE));
    int kind = dice.below(3);
    double[] shares = new double[problem.size()];
    Arrays.setAll(
        shares,
        i ->
            switch (kind) {
              case 0 -> optimum.shares(i);
              case 1 ->
                  Math.max(
                      0,
                      optimum.shares(i)
                          + (dice.below(3) - 1) * problem.market().asset(i).lotSize());
              default -> dice.between(0, RandomProblems.CAPITAL, 2) / problem.price(i);
            });
    return problem.withPrevious(shares);
  }
}
