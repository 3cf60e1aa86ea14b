package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.limit.AppliedLimits;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The properties prove little unless the problems are varied and the oracle is right. */
class RandomProblemsTest {
  private static final List<Problem> PROBLEMS =
      LongStream.range(0, 500).mapToObj(RandomProblems::of).toList();
  private static final List<Problem> WITH_ACCOUNT_LIMITS =
      LongStream.range(0, 1000).mapToObj(RandomProblems::withAccountLimits).toList();
  private static final List<Problem> WITH_OBJECTIVE =
      LongStream.range(0, 1000).mapToObj(RandomProblems::withObjective).toList();

  @Test
  void shouldMixFeasibleAndInfeasibleProblemsOfEveryKind() {
    assertThat(count(problem -> Enumeration.best(problem) != null)).isBetween(250L, 400L);
    assertThat(count(problem -> !Enumeration.isExact(problem))).isGreaterThan(100);
    assertThat(count(problem -> problem.subscription().account().cash() < 0)).isGreaterThan(10);
    assertThat(count(problem -> !problem.frozen().isEmpty())).isGreaterThan(10);
  }

  @Test
  void shouldDrawEveryLimit() {
    for (RecordComponent limit : Limits.class.getRecordComponents()) {
      assertDrawnOften(
          "limits." + limit.getName(),
          problem -> !Objects.equals(valueOf(limit, limits(problem)), valueOf(limit, Limits.NONE)));
    }
    assertDrawnWithAndWithoutObjective("yearly fees", p -> limits(p).perYear().fees() != null);
    assertDrawnWithAndWithoutObjective("yearly taxes", p -> limits(p).perYear().taxes() != null);
    assertDrawnWithAndWithoutObjective(
        "yearly turnover that is half used",
        p ->
            limits(p).perYear().turnover() != null
                && p.subscription().yearToDate() != null
                && limits(p).perYear().turnover() < 2 * p.subscription().yearToDate().turnover());
    assertDrawnWithAndWithoutObjective("only BUY", p -> limits(p).only() == Side.BUY);
    assertDrawnWithAndWithoutObjective("only SELL", p -> limits(p).only() == Side.SELL);
    assertDrawnWithAndWithoutObjective(
        "a reserve above the cash",
        p ->
            p.subscription().reserve() != null
                && p.subscription().reserve() > p.subscription().account().cash());
  }

  @Test
  void shouldDrawPlainMarkets() {
    assertDrawnWithAndWithoutObjective(
        "no risk model",
        p -> !p.market().hasRiskModel() && p.market().asset(0).hasExpectedReturn());
    assertDrawnWithAndWithoutObjective("no returns", p -> !p.market().asset(0).hasExpectedReturn());
  }

  @Test
  void shouldDrawAccountsOnBothSidesOfTheTolerance() {
    assertDrawnWithAndWithoutObjective(
        "just inside", p -> toleratedRules(p, 1).size() > toleratedRules(p, 0.99).size());
    assertDrawnWithAndWithoutObjective(
        "just outside", p -> toleratedRules(p, 1).size() < toleratedRules(p, 1.01).size());
    for (String rule :
        List.of(
            "targetReturn",
            "limits.minCash",
            "limits.maxCash",
            "limits.minWeight",
            "limits.maxWeight",
            "limits.groups",
            "limits.assets")) {
      assertDrawnWithAndWithoutObjective(
          "a tolerated breach of " + rule,
          p -> toleratedRules(p, 1).stream().anyMatch(moved -> moved.startsWith(rule)));
    }
  }

  @Test
  void shouldDrawEveryKindOfObjective() {
    Map<String, Predicate<Subscription>> kinds =
        Map.of(
            "risk alone", s -> s.returnWeight() == 0 && s.benchmark().isEmpty(),
            "return and a benchmark", s -> s.returnWeight() > 0 && !s.benchmark().isEmpty(),
            "unpriced fees", s -> s.objective().feeWeight() == 0 && !s.fees().isEmpty(),
            "unpriced taxes", s -> s.objective().taxWeight() == 0 && !s.taxes().isEmpty(),
            "no minBenefit", s -> s.objective().minBenefit() == 0,
            "a large minBenefit", s -> s.objective().minBenefit() > 0.01,
            "no gap", s -> s.solver().absoluteGapOrDefault() == 0,
            "a loose gap", s -> s.solver().absoluteGapOrDefault() > 0.01,
            "capped fees", s -> s.feeCap() < 1 && !s.fees().isEmpty(),
            "uncapped taxes", s -> s.taxCap() == Subscription.NO_CAP && !s.taxes().isEmpty());
    kinds.forEach(
        (name, kind) -> assertDrawn(name, WITH_OBJECTIVE, p -> kind.test(p.subscription())));
  }

  @Test
  void shouldDrawEveryKindOfAnswerToAnObjective() {
    List<Portfolio> optima =
        WITH_OBJECTIVE.stream().map(Enumeration::best).filter(Objects::nonNull).toList();

    assertThat(optima).hasSizeBetween(600, 900);
    assertDrawn("a negative loss", optima, best -> best.objectiveValue() < 0);
    assertDrawn("a positive loss", optima, best -> best.objectiveValue() > 0);
    assertDrawn(
        "a trade that a rule forces",
        optima,
        best -> best.objectiveValue() > Portfolio.held(best.problem()).objectiveValue());
    assertDrawn(
        "positions that are best held",
        optima,
        best -> !best.hasTrades() && !best.positions().isEmpty());
    assertDrawn(
        "a divisible asset that spends all the cash on itself and its fee",
        optima,
        best ->
            !Enumeration.isExact(best.problem())
                && best.fees() > 0
                && best.figures().cash() < 0.01);
  }

  private static List<String> toleratedRules(Problem problem, double shareOfTolerance) {
    if (problem.capital() <= 0) {
      return List.of();
    }
    Subscription terms = problem.subscription();
    Tolerance tolerance =
        new Tolerance(
            shareOfTolerance * terms.tolerance().weight(),
            shareOfTolerance * terms.tolerance().expectedReturn());
    return new AppliedLimits(
            problem.withSubscription(terms.toBuilder().tolerance(tolerance).build()))
        .toleratedBreaches().stream().map(ToleratedBreach::rule).toList();
  }

  private static void assertDrawnWithAndWithoutObjective(String name, Predicate<Problem> kind) {
    assertDrawn(name + " without an objective", WITH_ACCOUNT_LIMITS, kind);
    assertDrawn(name + " with an objective", WITH_OBJECTIVE, kind);
  }

  private static void assertDrawnOften(String name, Predicate<Problem> kind) {
    for (List<Problem> drawn : List.of(WITH_ACCOUNT_LIMITS, WITH_OBJECTIVE)) {
      assertThat(drawn.stream().filter(kind).count())
          .as("the random problems with %s, which RandomProblems must draw", name)
          .isGreaterThan(20);
    }
  }

  private static <T> void assertDrawn(String name, List<T> drawn, Predicate<T> kind) {
    assertThat(drawn.stream().filter(kind).count())
        .as("the cases of %s, which RandomProblems must draw", name)
        .isGreaterThan(4);
  }

  private static Limits limits(Problem problem) {
    return problem.subscription().limits();
  }

  private static Object valueOf(RecordComponent limit, Limits limits) {
    try {
      return limit.getAccessor().invoke(limits);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(limit.getName(), e);
    }
  }

  @Test
  void shouldFindReferenceOptimaWhenEnumeratingSuites() {
    for (String name : List.of("small", "options", "edges", "objective-small")) {
      for (Suite.Case known : Suite.read(name)) {
        Portfolio best = Enumeration.best(known.problem());
        assertThat(best == null).as(known.name()).isEqualTo(known.value() == null);
        if (best != null) {
          assertThat(Math.abs(best.objectiveValue() - known.value()))
              .as(known.name())
              .isLessThanOrEqualTo(Answers.noise(known.problem(), known.value()));
        }
      }
    }
  }

  private static long count(Predicate<Problem> kind) {
    return PROBLEMS.stream().filter(kind).count();
  }
}
