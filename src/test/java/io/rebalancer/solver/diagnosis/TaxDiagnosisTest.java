package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.SmallProblems.acmeAndBoltWithRemainders;
import static io.rebalancer.solver.SmallProblems.datedAcmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.Explanation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gains budget, the wash-sale guard and remainders, on 2026-03-16. ACME is at 20. */
class TaxDiagnosisTest {
  private static final Effort AMPLE = Effort.ofNodes(1_000_000);
  private static final String TERMS =
      "'objective': {'riskAversion': 1}, 'gainsTax': {'shortTermRate': 0.25, 'washSaleDays': 30}, ";
  private static final String GAINS_BUDGET = "limits.perYear.realisedGain";

  @Test
  void shouldRaiseTheGainsBudgetAboveTheCapitalWhenAReserveTakesMostOfTheAccount() {
    Diagnosis diagnosis =
        diagnose(
            datedAcmeAndBolt(
                holding(100, 0) + "'reserve': 1900, 'limits': {'perYear': {'realisedGain': 500}}"));

    assertThat(diagnosis.message())
        .contains(
            "has net realised gains of at most 500.00",
            "raise the yearly budget for net realised gains to 2,000.00");
    assertThat(diagnosis.remedies()).contains(new Remedy(GAINS_BUDGET, 2000.0));
  }

  @ParameterizedTest
  @CsvSource({"-150, 250", "0, 400", "300, 700"})
  void shouldCountTheYearsGainsAndLossesInTheRemedy(double used, double needed) {
    String terms =
        holding(40, 10)
            + "'limits': {'exclude': ['ACME'], 'perYear': {'realisedGain': 100}},"
            + " 'yearToDate': {'realisedGain': %s}".formatted(used);

    assertThat(diagnose(datedAcmeAndBolt(terms)).remedies())
        .containsExactly(new Remedy(GAINS_BUDGET, needed), new Remedy("limits.exclude", null));
  }

  @ParameterizedTest
  @CsvSource({
    "10, 150, 30, true", // A second lot would bring the gains to 200.
    "10, 200, 30, false",
    "10, 400, 0, false", // The budget is spent, but nothing is left to sell.
    "10, 50, 40, true",
    "10, 50, 50, false",
    "30, 0, 40, false", // A loss needs no budget.
  })
  void shouldListTheGainsBudgetAsBindingWhenItStopsTheNextSale(
      double costBasis, double budget, double shares, boolean binds) {
    Problem problem =
        datedAcmeAndBolt(
            holding(40, costBasis) + "'limits': {'perYear': {'realisedGain': " + budget + "}}");

    assertThat(
            BindingRules.of(Portfolio.of(problem, new double[] {shares, 0})).contains(GAINS_BUDGET))
        .isEqualTo(binds);
  }

  @Test
  void shouldNameASpentGainsBudgetWhenItHolds() {
    Problem problem =
        datedAcmeAndBolt(holding(40, 10) + "'limits': {'perYear': {'realisedGain': 0}}");

    assertThat(new Solver().solve(problem, AMPLE).explanation().summary())
        .endsWith("Little or none of the yearly budget for net realised gains is left.");
  }

  @Test
  void shouldSayUntilWhenTheWashSaleGuardLasts() {
    Diagnosis diagnosis =
        diagnose(
            datedAcmeAndBolt(
                TERMS
                    + "'cash': 7000, 'targetReturn': 0.09,"
                    + " 'lossSales': {'BOLT': '2026-03-10', 'ACME': '2026-02-14'}"));

    // ACME is free from tomorrow, but returns only 8%.
    assertThat(diagnosis.message())
        .contains(
            "no wash sale from buying ACME before 2026-03-17 and BOLT before 2026-04-10 (lossSales)",
            "wait until 2026-04-10, when the wash-sale window has closed for ACME and BOLT");
    assertThat(diagnosis.remedies()).extracting(Remedy::parameter).containsExactly("targetReturn");
  }

  @Test
  void shouldNotBlameTheWashSaleGuardWhenTheConflictIsElsewhere() {
    String terms = TERMS + "'cash': 7000, 'targetReturn': 0.2, 'lossSales': {'ACME': '2026-03-10'}";

    assertThat(diagnose(datedAcmeAndBolt(terms)).message()).doesNotContain("lossSales", "wait");
  }

  @Test
  void shouldNameWhatKeepsAnExcludedRemainderFromBeingSold() {
    Diagnosis diagnosis =
        diagnose(
            acmeAndBoltWithRemainders(
                holding(4, 20) + "'limits': {'exclude': ['ACME'], 'minTradeValue': 100}"));

    assertThat(diagnosis.remedies())
        .containsExactly(
            new Remedy("limits.minTradeValue", 80.0), new Remedy("limits.exclude", null));
  }

  @Test
  void shouldExplainTheSaleOfAnExcludedRemainderAsForced() {
    Problem problem = acmeAndBoltWithRemainders(holding(4, 20) + "'limits': {'exclude': ['ACME']}");

    Explanation explanation = new Solver().solve(problem, AMPLE).explanation();

    assertThat(explanation.forcedBy()).containsExactly("limits.exclude");
    assertThat(explanation.summary()).startsWith("Trading is needed to sell the excluded ACME");
  }

  private static String holding(double shares, double costBasis) {
    return TERMS
        + "'cash': 0, 'holdings': [{'symbol': 'ACME', 'shares': %s, 'costBasis': %s}], "
            .formatted(shares, costBasis);
  }

  private static Diagnosis diagnose(Problem problem) {
    Allocation answer = new Solver().solve(problem, AMPLE);
    assertThat(answer.status()).isEqualTo(Status.INFEASIBLE);
    return answer.diagnosis();
  }
}
