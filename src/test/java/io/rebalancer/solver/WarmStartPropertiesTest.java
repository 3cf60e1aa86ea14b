package io.rebalancer.solver;

import static io.rebalancer.solver.Answers.assertProved;
import static io.rebalancer.solver.Answers.assertSound;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever a warm start skips, its answers are as true as those of enumeration or a cold solve. */
class WarmStartPropertiesTest {
  private static final Effort AMPLE = Effort.ofNodes(3_000);

  private final Solver solver = new Solver().withoutDiagnosis();
  private final Map<AnswerSource, Integer> sources = new EnumMap<>(AnswerSource.class);

  @Test
  void shouldMatchEnumerationWhilePricesMoveAndTradesAreFilled() {
    Seeds.forEach(
        400,
        RandomProblems::withObjective,
        (problem, seed) -> follow(problem, new Dice(~seed), Enumeration::best));

    assertEverySourceIsCommon();
  }

  @Test
  void shouldMatchColdSolvesWhereProofsNeedBranches() {
    Seeds.forEach(
        60,
        RandomProblems::largeWithObjective,
        (problem, seed) -> follow(problem, new Dice(~seed), this::bestOfColdSolve));

    assertEverySourceIsCommon();
  }

  @Test
  void shouldMatchEnumerationWithTaxLotsWhilePricesAndDatesMove() {
    Seeds.forEach(
        300,
        WarmStartPropertiesTest::withTaxLots,
        (problem, seed) -> follow(problem, new Dice(~seed), Enumeration::best));

    assertEverySourceIsCommon();
  }

  @Test
  void shouldMatchColdSolvesWithTaxLotsWhereProofsNeedBranches() {
    Seeds.forEach(
        60,
        RandomProblems::largeWithTaxLots,
        (problem, seed) -> follow(problem, new Dice(~seed), this::bestOfColdSolve));

    assertEverySourceIsCommon();
  }

  /** The sharpest test of the bound: one that is too high by a hair proves a false hold. */
  @Test
  void shouldProveHoldJustAboveBestBenefitAndNeverJustBelow() {
    assertSharp(RandomProblems::withObjective);
  }

  @Test
  void shouldProveHoldWithTaxLotsJustAboveBestBenefitAndNeverJustBelow() {
    assertSharp(WarmStartPropertiesTest::withTaxLots);
  }

  private void assertSharp(LongFunction<Problem> problems) {
    IntSummaryStatistics proved = new IntSummaryStatistics();
    Seeds.forEach(
        4000,
        problems,
        (given, seed) -> {
          if (given.subscription().objective() == null) {
            return;
          }
          Problem problem = requiring(0, given);
          Portfolio best = Enumeration.best(problem);
          Portfolio held = Portfolio.held(problem);
          if (best == null || !held.violations().isEmpty()) {
            return;
          }
          double benefit = (held.objectiveValue() - best.objectiveValue()) / problem.capital();
          if (benefit < 1e-6 || benefit > 0.9) {
            return;
          }
          WarmStart warmStart = new WarmStart();
          solver.solve(requiring(1.02 * benefit, problem), AMPLE, warmStart);
          proved.accept(warmStart.lastSource() == AnswerSource.SEARCH ? 0 : 1);

          Problem worthwhile = requiring(benefit - 1e-7, problem);
          Allocation answer = solver.solve(worthwhile, AMPLE, warmStart);

          assertThat(warmStart.lastSource()).isEqualTo(AnswerSource.SEARCH);
          assertThat(answer.trades()).isNotEmpty();
          assertSound(
              worthwhile, answer, best.objectiveValue() + (benefit - 1e-7) * problem.capital());
          assertThat(warmStart.provesHold(problem.prices(), problem.frozen())).isFalse();
        });

    assertThat(proved.getCount()).isGreaterThan(300);
    assertThat(proved.getAverage()).isGreaterThan(0.5);
  }

  @Test
  void shouldStaySoundWhenOneWarmStartServesUnrelatedProblems() {
    WarmStart shared = new WarmStart();
    Seeds.forEachKind(
        300,
        (problem, seed) ->
            assertProved(
                problem, solver.solve(problem, AMPLE, shared), value(Enumeration.best(problem))));
  }

  @Test
  void shouldKeepToEveryNodeLimit() {
    Seeds.forEach(
        100,
        RandomProblems::largeWithObjective,
        (problem, seed) -> {
          Dice dice = new Dice(~seed);
          Problem invested = moved(filled(problem, solver.solve(problem, AMPLE)), 0.01, dice);
          int limit = dice.below(30);

          WarmStart warmStart = new WarmStart();
          Allocation answer = solver.solve(invested, Effort.ofNodes(limit), warmStart);

          assertSound(invested, answer, value(bestOfColdSolve(invested)));
          if (warmStart.lastSource() != AnswerSource.SEARCH) {
            assertThat(answer.solver().nodes()).isLessThanOrEqualTo(limit);
          }
        });
  }

  private void follow(Problem first, Dice dice, Function<Problem, Portfolio> oracle) {
    WarmStart warmStart = new WarmStart();
    Problem problem = first;
    for (int step = 0; step < 6; step++) {
      Allocation answer = solver.solve(problem, AMPLE, warmStart);
      assertSound(problem, answer, value(oracle.apply(problem)));
      assertThat(answer.status().isProved() || answer.solver().nodes() >= AMPLE.nodes()).isTrue();
      sources.merge(warmStart.lastSource(), 1, Integer::sum);
      if (!answer.trades().isEmpty() && dice.chance(0.9)) {
        problem = filled(problem, answer);
        continue;
      }
      problem = moved(problem, dice.oneOf(0.001, 0.01, 0.05, 0.3), dice);
      if (problem.asOf() == null
          ? warmStart.provesHold(prices(problem), problem.frozen())
          : warmStart.provesHold(problem.prices(), problem.frozen())) {
        assertHoldIsOptimal(problem, oracle.apply(problem));
      }
    }
  }

  static void assertHoldIsOptimal(Problem problem, Portfolio best) {
    Portfolio held = Portfolio.held(problem);
    double gap = problem.subscription().solver().absoluteGapOrDefault() * problem.capital();
    assertThat(held.violations()).isEmpty();
    assertThat(held.objectiveValue() - best.objectiveValue())
        .isLessThanOrEqualTo(gap + Answers.noise(problem, held.objectiveValue()));
  }

  private void assertEverySourceIsCommon() {
    int all = sources.values().stream().mapToInt(Integer::intValue).sum();
    for (AnswerSource source : AnswerSource.values()) {
      assertThat(sources.getOrDefault(source, 0)).as("%s", sources).isGreaterThan(all / 50);
    }
  }

  private Portfolio bestOfColdSolve(Problem problem) {
    Allocation cold = solver.solve(problem, AMPLE);
    return cold.status().isSolved() ? Answers.portfolio(problem, cold) : null;
  }

  private static Double value(Portfolio best) {
    return best == null ? null : best.objectiveValue();
  }

  /** The problem with this minimum benefit, and no gap. */
  private static Problem requiring(double minBenefit, Problem problem) {
    Subscription terms = problem.subscription();
    return problem.withSubscription(
        terms.toBuilder()
            .objective(terms.objective().withMinBenefit(minBenefit))
            .solver(new SolverSettings(SolverMethod.AUTO, 1e-4, null, null, 0.0))
            .build());
  }

  private static Problem filled(Problem problem, Allocation answer) {
    if (!answer.status().isSolved()) {
      return problem;
    }
    if (problem.asOf() != null) {
      return problem.withSubscription(TaxableAccounts.filled(problem, answer));
    }
    Portfolio advice = Answers.portfolio(problem, answer);
    List<Holding> holdings = new ArrayList<>();
    double cash = problem.subscription().account().cash() - advice.fees() - advice.taxes();
    for (int i = 0; i < problem.size(); i++) {
      cash -= advice.traded(i) * problem.price(i);
      double basis = problem.price(i) - problem.gainPerShare(i);
      holdings.add(new Holding(problem.market().asset(i).symbol(), advice.shares(i), basis));
    }
    return problem.withSubscription(
        problem.subscription().toBuilder().account(new Account(cash, holdings, null)).build());
  }

  /** A date often moves alone, and may go back as far as the newest lot or loss sale. */
  private static Problem moved(Problem problem, double most, Dice dice) {
    double[] prices = prices(problem);
    LocalDate date = problem.asOf();
    if (date == null || dice.chance(0.7)) {
      for (int i = 0; i < prices.length; i++) {
        prices[i] *= 1 + dice.between(-most, most, 6);
      }
    }
    if (date != null) {
      date = date.plusDays(dice.oneOf(0, 0, 1, 1, 2, 19, 28, 170, -1, -2, -30));
      LocalDate newest = newestDate(problem.subscription());
      date = date.isBefore(newest) ? newest : date;
    }
    return Problem.of(
        MarketPrices.of(problem.market(), prices, Map.of()).on(date),
        problem.subscription(),
        problem.frozen());
  }

  private static LocalDate newestDate(Subscription terms) {
    return Stream.concat(
            terms.account().holdings().stream()
                .flatMap(h -> h.lots().stream())
                .map(TaxLot::acquired),
            terms.lossSales() == null ? Stream.empty() : terms.lossSales().values().stream())
        .filter(Objects::nonNull)
        .max(LocalDate::compareTo)
        .orElse(LocalDate.MIN);
  }

  /** In some of them, part of each holding has a basis that follows the price. */
  private static Problem withTaxLots(long seed) {
    Problem problem = RandomProblems.withTaxLots(seed);
    Dice dice = new Dice(-seed);
    if (dice.chance(0.75)) {
      return problem;
    }
    Account account = problem.subscription().account();
    List<Holding> holdings = new ArrayList<>();
    for (Holding holding : account.holdings()) {
      List<TaxLot> lots = new ArrayList<>();
      for (TaxLot lot : holding.taxLots()) {
        Double basis = dice.chance(0.4) ? null : lot.costBasis();
        lots.add(new TaxLot(lot.id(), lot.shares(), basis, lot.acquired(), lot.heldSince()));
      }
      holdings.add(new Holding(holding.symbol(), holding.shares(), holding.costBasis(), lots));
    }
    return problem.withSubscription(
        problem.subscription().toBuilder()
            .account(new Account(account.cash(), holdings, null))
            .build());
  }

  private static double[] prices(Problem problem) {
    return IntStream.range(0, problem.size()).mapToDouble(problem::price).toArray();
  }
}
