package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.SmallProblems.datedAcmeAndBolt;
import static io.rebalancer.solver.SmallProblems.datedAcmeAndBoltJson;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.Status;
import io.rebalancer.model.Violation;
import io.rebalancer.model.limit.SideLimit;
import io.rebalancer.model.limit.SymbolListLimit;
import io.rebalancer.model.limit.YearlyLimit;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.Restatements;
import io.rebalancer.solver.Solver;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each limit is checked, obeyed by both methods, and diagnosed. The account has 10,000 and wants
 * 5%. With no limits it holds about 38% in ACME and 20% in BOLT.
 */
class EveryLimitTest {
  private static final Effort AMPLE = Effort.ofNodes(1_000_000);

  private static final String CASH = "'cash': 10000";

  private static final String INVESTED =
      "'cash': 2000, 'holdings': [{'symbol': 'ACME', 'shares': 400}]";
  private static final String GAINS =
      "'cash': 2000, 'holdings': [{'symbol': 'ACME', 'shares': 400, 'costBasis': 10}],"
          + " 'gainsTax': {'shortTermRate': 0.3, 'washSaleDays': 30}";
  private static final String FEES = CASH + ", 'fees': [{'perOrder': 5}], 'feeCap': 0.002";
  private static final String TAXES = CASH + ", 'taxes': [{'perOrder': 5}], 'taxCap': 0.002";

  /**
   * A case for one limit.
   *
   * @param path its path under {@code limits}
   * @param binding limits that the optimum without limits breaks, but that can be met
   * @param conflicting limits that cannot be met at {@code conflictingTarget}, because of this one
   * @param account the account and its charges
   */
  record LimitCase(
      String path, String binding, String conflicting, double conflictingTarget, String account) {
    LimitCase(String path, String binding, String conflicting, double conflictingTarget) {
      this(path, binding, conflicting, conflictingTarget, CASH);
    }

    String rule() {
      return "limits." + path;
    }

    @Override
    public String toString() {
      return path;
    }
  }

  static List<LimitCase> cases() {
    return List.of(
        new LimitCase("maxWeight", "'maxWeight': 0.3", "'maxWeight': 0.1", 0.05),
        new LimitCase("minWeight", "'minWeight': 0.3", "'minWeight': 0.99", 0.085),
        new LimitCase("maxPositions", "'maxPositions': 1", "'maxPositions': 0", 0.05),
        new LimitCase("maxCash", "'maxCash': 0.2", "'maxCash': 0.2, 'maxWeight': 0.3", 0.05),
        new LimitCase("maxTurnover", "'maxTurnover': 0.53", "'maxTurnover': 0.1", 0.05),
        new LimitCase("minTradeValue", "'minTradeValue': 3000", "'minTradeValue': 20000", 0.05),
        new LimitCase(
            "groups.Tools.min",
            "'groups': {'Tools': {'min': 0.5}}",
            "'groups': {'Tools': {'min': 0.9}}",
            0.09),
        new LimitCase(
            "groups.Parts.max",
            "'groups': {'Parts': {'max': 0.1}}",
            "'groups': {'Parts': {'max': 0.1}}",
            0.09),
        new LimitCase("exclude", "'exclude': ['ACME']", "'exclude': ['BOLT']", 0.09),
        new LimitCase("locked", "'locked': ['ACME']", "'locked': ['BOLT']", 0.09),
        new LimitCase("minCash", "'minCash': 0.47", "'minCash': 0.6", 0.05),
        new LimitCase(
            "assets.ACME.min",
            "'assets': {'ACME': {'min': 0.5}}",
            "'assets': {'ACME': {'min': 0.9}}",
            0.09),
        new LimitCase(
            "assets.BOLT.max",
            "'assets': {'BOLT': {'max': 0.1}}",
            "'assets': {'BOLT': {'max': 0.1}}",
            0.09),
        new LimitCase("noBuy", "'noBuy': ['ACME']", "'noBuy': ['BOLT']", 0.09),
        new LimitCase("noSell", "'noSell': ['ACME']", "'noSell': ['ACME']", 0.09, INVESTED),
        new LimitCase("only", "'only': 'SELL'", "'only': 'BUY'", 0.09, INVESTED),
        new LimitCase(
            "perYear.fees", "'perYear': {'fees': 6}", "'perYear': {'fees': 4}", 0.05, FEES),
        new LimitCase(
            "perYear.taxes", "'perYear': {'taxes': 6}", "'perYear': {'taxes': 4}", 0.05, TAXES),
        new LimitCase(
            "perYear.turnover",
            "'perYear': {'turnover': 5300}",
            "'perYear': {'turnover': 1000}",
            0.05),
        new LimitCase(
            "perYear.realisedGain",
            "'perYear': {'realisedGain': 1000}",
            "'perYear': {'realisedGain': 1000}",
            0.09,
            GAINS));
  }

  @Test
  void shouldHaveACaseForEachLimit() {
    assertThat(cases().stream().map(each -> each.path().replaceFirst("\\..*", "")).distinct())
        .as("Each component of Limits needs a case in EveryLimitTest.cases")
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(Limits.class.getRecordComponents())
                .map(RecordComponent::getName)
                .toList());
    assertThat(cases().stream().map(LimitCase::rule))
        .containsAll(YearlyLimit.ALL.stream().map(YearlyLimit::path).toList());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldReportABreach(LimitCase limit) {
    Portfolio unlimited = Enumeration.best(problem(limit, "", 0.05));
    double[] shares = {unlimited.shares(0), unlimited.shares(1)};

    assertThat(Portfolio.of(problem(limit, limit.binding(), 0.05), shares).violations())
        .as("Check %s in RuleCheck", limit)
        .extracting(Violation::rule)
        .containsOnly(limit.rule());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldBeObeyedByTheFastMethod(LimitCase limit) {
    assertFormulated(SolverMethod.AUTO, limit, "solver.formulation");
    assertFindsTheOptimum(SolverMethod.AUTO, limit);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldBeObeyedByTheCuttingPlaneMethod(LimitCase limit) {
    assertFormulated(SolverMethod.CUTTING_PLANE, limit, "solver.cuttingplane");
    assertFindsTheOptimum(SolverMethod.CUTTING_PLANE, limit);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldBeListedAsBindingUnlessItIsAListOfSymbolsOrASide(LimitCase limit) {
    boolean hasSlack =
        SymbolListLimit.ALL.stream().noneMatch(row -> row.path().equals(limit.rule()))
            && SideLimit.ALL.stream().noneMatch(row -> row.path().equals(limit.rule()));

    List<String> binding = BindingRules.of(Enumeration.best(problem(limit, limit.binding(), 0.05)));

    assertThat(binding.contains(limit.rule()))
        .as("Whether BindingRules lists %s, in %s", limit, binding)
        .isEqualTo(hasSlack);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldBeNamedAndRemediedInADiagnosis(LimitCase limit) {
    Problem problem = problem(limit, limit.conflicting(), limit.conflictingTarget());

    assertNamedAndRemedied(limit, problem);
    assertNamedAndRemedied(
        limit,
        problem.withSubscription(
            problem.subscription().toBuilder().objective(Objective.of(2)).build()));
  }

  private static void assertNamedAndRemedied(LimitCase limit, Problem problem) {
    Allocation answer = new Solver().solve(problem, AMPLE);

    assertThat(answer.status())
        .as("Check %s in RuleCheck, or make its case conflict", limit)
        .isEqualTo(Status.INFEASIBLE);
    assertThat(answer.diagnosis().message())
        .as("Give %s a row in model.limit that LimitRules diagnoses", limit)
        .contains("(" + limit.rule() + ")");
    assertThat(answer.diagnosis().remedies())
        .filteredOn(Remedy::parameter, limit.rule())
        .as("The remedy for %s. Check the loosest value in its row", limit)
        .singleElement()
        .matches(
            remedy ->
                Enumeration.best(ParameterPaths.set(problem, limit.rule(), remedy.value())) != null,
            "makes the problem feasible");
  }

  private static void assertFindsTheOptimum(SolverMethod method, LimitCase limit) {
    Problem problem = Restatements.by(method, problem(limit, limit.binding(), 0.05));

    Allocation answer = new Solver().solve(problem, AMPLE);

    assertThat(answer.status()).as("%s", method).isEqualTo(Status.OPTIMAL);
    assertThat(answer.figures().variance())
        .as("The variance by %s. Is %s in RuleCheck, and in this method?", method, limit)
        .isGreaterThan(Enumeration.best(problem(limit, "", 0.05)).variance())
        .isCloseTo(Enumeration.best(problem).variance(), withinPercentage(0.01));
  }

  /**
   * A search discards candidates that RuleCheck refuses, so it solves a small problem even if its
   * formulation lacks the limit. With a thousand times as many lots and few nodes, it cannot.
   */
  private static void assertFormulated(SolverMethod method, LimitCase limit, String where) {
    String json =
        datedAcmeAndBoltJson(terms(limit, limit.binding(), 0.05))
            .replace("\"lotSize\": 10", "\"lotSize\": 0.01");
    Problem problem = Restatements.by(method, ProblemJson.read(json.getBytes(UTF_8)));

    assertThat(new Solver().solve(problem, Effort.ofNodes(500)).status())
        .as("Formulate %s in %s", limit, where)
        .isEqualTo(Status.OPTIMAL);
  }

  private static Problem problem(LimitCase limit, String limits, double targetReturn) {
    return datedAcmeAndBolt(terms(limit, limits, targetReturn));
  }

  private static String terms(LimitCase limit, String limits, double targetReturn) {
    return "%s, 'targetReturn': %s, 'limits': {%s}"
        .formatted(limit.account(), targetReturn, limits);
  }
}
