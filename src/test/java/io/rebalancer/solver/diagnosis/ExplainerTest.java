package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static io.rebalancer.solver.SmallProblems.datedAcmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Explanation;
import io.rebalancer.model.Explanation.Reason;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.RandomProblems;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.Solver;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainerTest {
  /** 40% in ACME, 35% in BOLT and 25% in cash. Holding has a loss of 20.225 − 67. */
  private static final String INVESTED =
      "'holdings': [{'symbol': 'ACME', 'shares': 20}, {'symbol': 'BOLT', 'shares': 10}], ";

  private static final String TERMS =
      INVESTED + "'cash': 250, 'objective': {'riskAversion': 1, 'minBenefit': 0.002}";

  @Test
  void shouldSetGainsBesideCostsWhenTradingPays() {
    // A third lot of ACME adds 0.04 × (600² − 400²) + 2 × 0.01 × 200 × 350 to the variance.
    assertThat(trading(TERMS + ", 'fees': [{'perOrder': 3}]", 30, 10).summary())
        .isEqualTo(
            "Trading pays: it gains 16.00 in expected return, and costs 9.40 in added risk and 3.00 in fees, a net gain of 3.60, against the 2.00 required.");
  }

  @Test
  void shouldNameASpentBudgetWhenItHolds() {
    String terms =
        TERMS
            + ", 'fees': [{'perOrder': 3}], 'limits': {'perYear': {'fees': 10}}, 'yearToDate': {'fees': 9}";

    assertThat(new Solver().solve(acmeAndBolt(terms)).explanation().summary())
        .isEqualTo(
            "Hold: no trades within the rules gain anything after costs. Little or none of the yearly budget for fees is left.");
  }

  @Test
  void shouldSayWhereAWeightIsNotOne() {
    String terms =
        INVESTED
            + "'cash': 250, 'fees': [{'perOrder': 3}], 'taxes': [{'rate': 0.01}],"
            + " 'objective': {'riskAversion': 1, 'returnWeight': 2, 'feeWeight': 4, 'taxWeight': 0.5}";

    assertThat(trading(terms, 30, 10).summary())
        .contains(
            "32.00 in expected return (16.00 at a weight of 2)",
            "12.00 in fees (3.00 at a weight of 4)",
            "1.00 in taxes (2.00 at a weight of 0.5)",
            "a net gain of 9.60");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          30 | -25 | it gains 6.20 in lower risk and 25.00 in tax credit for losses, and costs 16.00 in expected return, a net gain of 15.20
          12 |  20 | it gains 6.20 in lower risk, and costs 16.00 in expected return and 20.00 in tax on gains, a net cost of 29.80
          """)
  void shouldCountTheGainsTaxWithItsSign(double costBasis, double taxCost, String balance) {
    String terms =
        TERMS.replace("'shares': 20", "'shares': 20, 'costBasis': " + costBasis)
            + ", 'gainsTax': {'shortTermRate': 0.25, 'washSaleDays': 30}";

    Explanation explanation = trading(terms, 10, 10);

    assertThat(explanation.taxCost()).isCloseTo(taxCost, within(1e-9));
    assertThat(explanation.summary()).contains(balance);
  }

  @Test
  void shouldSpeakOfTrackingWhenThereIsABenchmark() {
    assertThat(
            trading(
                    INVESTED
                        + "'cash': 250, 'objective': {'riskAversion': 1}, 'benchmark': {'ACME': 0.6, 'BOLT': 0.35}",
                    30,
                    10)
                .summary())
        .startsWith("Trading pays: it gains 1.60 in closer tracking at no cost");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'cash': -50                                            | budget | cover an overdraft of 50.00
          'cash': 250, 'reserve': 300                            | budget | raise 50.00 for the reserve
          'cash': -50, 'reserve': 30                             | budget | cover an overdraft of 50.00, and to raise 30.00 for the reserve
          'cash': 250, 'targetReturn': 0.08                      | targetReturn | reach the target return
          'cash': 250, 'limits': {'minCash': 0.3}                | limits.minCash | raise the cash to its minimum
          'cash': 250, 'limits': {'maxCash': 0.1}                | limits.maxCash | invest the 150.00 of cash above its maximum
          'cash': 250, 'limits': {'maxWeight': 0.3}              | limits.maxWeight | cut ACME and BOLT to their maximum weights
          'cash': 250, 'limits': {'minWeight': 0.4}              | limits.minWeight | sell BOLT or raise it to the minimum weight
          'cash': 250, 'limits': {'maxPositions': 1}             | limits.maxPositions | close 1 position over the limit
          'cash': 250, 'limits': {'exclude': ['BOLT']}           | limits.exclude | sell the excluded BOLT
          'cash': 250, 'limits': {'assets': {'ACME': {'min': 0.5}}}  | limits.assets.ACME.min | raise ACME to its minimum weight
          'cash': 250, 'limits': {'groups': {'Parts': {'max': 0.2}}} | limits.groups.Parts.max | cut the group Parts to its maximum weight
          """)
  void shouldNameTheRulesThatForceATrade(String terms, String rule, String purpose) {
    Explanation explanation =
        new Solver()
            .solve(acmeAndBolt(INVESTED + "'objective': {'riskAversion': 1}, " + terms))
            .explanation();

    assertThat(explanation.reason()).isEqualTo(Reason.FORCED);
    assertThat(explanation.forcedBy()).containsExactly(rule);
    assertThat(explanation.summary()).startsWith("Trading is needed to " + purpose + ": it ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          OPTIMAL  | -1    | Hold: no trades within the rules gain anything after costs.
          OPTIMAL  | 0.751 | Hold: trades within the rules gain at most 0.76 after costs, against the 2.00 required.
          OPTIMAL  | 2     | Hold: no trades within the rules gain more than the 2.00 required after costs.
          OPTIMAL  | 2.01  | Hold: no trades within the rules gain more than the 2.00 required after costs, to within 0.01.
          FEASIBLE | 31.5  | Hold for now: the search stopped before it found trades that gain the 2.00 required after costs, and proved only that none gain more than 31.50.
          """)
  void shouldClaimForAHoldOnlyWhatTheBoundProves(
      Status status, double provedBenefit, String summary) {
    Portfolio held = Portfolio.held(acmeAndBolt(TERMS));

    Explanation explanation =
        Explainer.explain(held, status, List.of(), held.objectiveValue() - provedBenefit + 2, -100);

    assertThat(explanation.summary()).isEqualTo(summary);
    assertThat(explanation.maxBenefit()).isCloseTo(Math.max(0, provedBenefit), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1000 | 0           | 0.00
          1000 | 999.995001  | 1,000.00
          1000 | 1234567.891 | 1,234,567.89
          1000 | 1e20        | 1.0E20
          0.5  | 0.00005     | 0.00005
          """)
  void shouldWriteMoneyWithEnoughDecimalsForTheAccount(double capital, double amount, String text) {
    assertThat(new MoneyFormat(capital).of(amount)).isEqualTo(text);
  }

  @Test
  void shouldAddUpToTheChangeInLossAndBoundEveryTradeOfAHold() {
    assertAllAddUp(RandomProblems::withObjective);
  }

  @Test
  void shouldAddUpAndBoundAHoldWhenTheGainsTaxHasEitherSign() {
    assertAllAddUp(RandomProblems::withTaxLots);
  }

  private static void assertAllAddUp(LongFunction<Problem> problems) {
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    Seeds.forEach(
        400,
        problems,
        (problem, seed) -> {
          Effort effort = Effort.ofNodes(seed % 4 == 0 ? 1 : 100_000);
          Allocation answer = new Solver().withoutDiagnosis().solve(problem, effort);
          if (answer.status().isSolved() && problem.subscription().objective() != null) {
            assertAddsUp(problem, answer);
            reasons.add(answer.explanation().reason());
          }
        });
    assertThat(reasons).containsExactly(Reason.values());
  }

  private static void assertAddsUp(Problem problem, Allocation answer) {
    Explanation explanation = answer.explanation();
    double lossIfHeld = answer.figures().lossIfHeld();
    double noise = 1e-8 * problem.capital();
    assertThat(explanation.summary()).doesNotContain("keep ", "NaN", "Infinity", "-");
    if (!answer.trades().isEmpty()) {
      assertThat(explanation.benefit() - explanation.requiredBenefit())
          .isCloseTo(lossIfHeld - answer.figures().loss(), within(noise));
      assertThat(
              explanation.reason() == Reason.FORCED
                  || explanation.benefit() > explanation.requiredBenefit() - noise)
          .isTrue();
      return;
    }
    assertThat(answer.figures().loss()).isCloseTo(lossIfHeld, within(noise));
    assertThat(explanation.benefit()).isZero();
    Portfolio best =
        Enumeration.best(
            problem,
            tried -> tried.hasTrades() ? tried.objectiveValue() : Double.POSITIVE_INFINITY);
    if (best != null) {
      assertThat(lossIfHeld - best.objectiveValue() + explanation.requiredBenefit())
          .isLessThanOrEqualTo(explanation.maxBenefit() + noise);
    }
  }

  private static Explanation trading(String terms, double... shares) {
    return Explainer.explain(
        Portfolio.of(datedAcmeAndBolt(terms), shares), Status.OPTIMAL, List.of(), -100, -100);
  }
}
