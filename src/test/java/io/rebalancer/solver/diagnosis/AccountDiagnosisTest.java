package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static io.rebalancer.solver.SmallProblems.acmeAndBoltJson;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The account holds 40 ACME, worth 800, and pays 5 for an order. */
class AccountDiagnosisTest {
  private static final Effort AMPLE = Effort.ofNodes(1_000_000);
  private static final String ACCOUNT =
      "'holdings': [{'symbol': 'ACME', 'shares': 40}], 'fees': [{'perOrder': 5}], ";
  private static final String OBJECTIVE = ACCOUNT + "'objective': {'riskAversion': 1}, ";

  @Test
  void shouldOfferALowerReserveWhenNothingMayBeSold() {
    Diagnosis diagnosis =
        diagnose(OBJECTIVE + "'cash': 200, 'reserve': 300, 'limits': {'only': 'BUY'}");

    assertThat(diagnosis.message())
        .contains("100.00 short of the reserve of 300.00", "purchases only (limits.only)");
    assertThat(diagnosis.remedies())
        .containsExactly(
            new Remedy("limits.only", null),
            new Remedy("reserve", 200.0),
            new Remedy("cash", 300.0));
  }

  @Test
  void shouldLeaveRoomForTheFeeWhenTheReserveTakesEverything() {
    for (String reserve : List.of("998", "1000", "5000", "1e18")) {
      Diagnosis diagnosis = diagnose(OBJECTIVE + "'cash': 200, 'reserve': " + reserve);

      assertThat(diagnosis.remedies()).contains(new Remedy("reserve", 995.0));
      assertThat(diagnosis.message())
          .contains(
              reserve.equals("998")
                  ? "No sales raise that much after their fees"
                  : "cash and holdings come to 1,000.00, and the reserve is");
    }
  }

  @Test
  void shouldSayThatChargesCountAsCashWhenMaxCashLeavesNoRoomForThem() {
    assertThat(diagnose(OBJECTIVE + "'cash': 200, 'limits': {'maxCash': 0}").message())
        .contains("pays the fees and taxes counts as cash for maxCash");
  }

  @Test
  void shouldRaiseACapOnlyAsFarAsTheFeeWhenNothingIsSetAside() {
    Diagnosis diagnosis =
        diagnose(OBJECTIVE + "'cash': 200, 'feeCap': 0.001, 'limits': {'maxWeight': 0.2}");

    assertThat(diagnosis.message())
        .contains("raise the fee cap to 0.5%, which is 5.00")
        .doesNotContain("taxCap");
    assertThat(diagnosis.remedies()).contains(new Remedy("feeCap", 0.005));
  }

  @Test
  void shouldBlameAYearlyBudgetAndNotTheCapAboveIt() {
    Diagnosis diagnosis =
        diagnose(
            ACCOUNT
                + "'cash': 200, 'targetReturn': 0, 'feeCap': 0.01, 'yearToDate': {'fees': 250},"
                + " 'limits': {'maxWeight': 0.2, 'perYear': {'fees': 100}}");

    assertThat(diagnosis.message())
        .contains("fees of at most 0.00, which is what is left of the yearly 100.00")
        .doesNotContain("(feeCap)");
    assertThat(diagnosis.remedies()).contains(new Remedy("limits.perYear.fees", 255.0));
  }

  @Test
  void shouldOfferAToleranceOnlyForASmallBreach() {
    String terms = OBJECTIVE + "'cash': 200, 'limits': {'maxTurnover': 0, 'maxWeight': %s}";

    assertThat(diagnose(terms.formatted(0.7875005)).remedies())
        .contains(new Remedy("tolerance.weight", 0.0125));
    assertThat(diagnose(terms.formatted(0.5)).message()).doesNotContain("tolerance");
  }

  @Test
  void shouldMoveALimitOnlyUntilTheBreachIsTolerated() {
    Diagnosis diagnosis =
        diagnose(
            OBJECTIVE
                + "'cash': 200, 'tolerance': {'weight': 0.1000005}, 'limits': {'maxTurnover': 0, 'maxWeight': 0.5}");

    assertThat(diagnosis.remedies()).contains(new Remedy("limits.maxWeight", 0.7));
  }

  @Test
  void shouldNotBlameALimitFromWhichTheHoldingIsExempt() {
    Diagnosis diagnosis =
        diagnose(
            OBJECTIVE
                + "'cash': 200, 'targetReturn': 0.07, 'limits': {'maxWeight': 0.5, 'noSell': ['ACME'], 'maxTurnover': 0.1}");

    assertThat(diagnosis.message()).contains("(targetReturn)").doesNotContain("(limits.maxWeight)");
  }

  @Test
  void shouldQuoteAGroupWhoseNameReadsLikeABound() {
    String json =
        acmeAndBoltJson(
                "'cash': 1000, 'targetReturn': 0.07, 'limits': {'exclude': ['BOLT'], 'groups': {'Tools': {'max': 0.5}}}")
            .replace("Tools", "at least A, at most B");

    assertThat(
            new Solver().solve(ProblemJson.read(json.getBytes(UTF_8)), AMPLE).diagnosis().message())
        .contains("allow up to 100% in at least A, at most B");
  }

  @Test
  void shouldCountChargesAndMovedLimitsInTheBindingRules() {
    String terms = "'cash': 1000, 'objective': {'riskAversion': 1}, 'fees': [{'perOrder': %s}]";
    assertThat(binding(terms.formatted(5), 30, 0)).isEmpty();
    assertThat(binding(terms.formatted(300), 30, 0)).containsExactly("budget");
    assertThat(binding(terms.formatted(100) + ", 'limits': {'minCash': 0.1}", 30, 0))
        .containsExactly("limits.minCash");
    assertThat(
            binding(
                terms.formatted(5)
                    + ", 'limits': {'maxWeight': 0.3, 'assets': {'ACME': {'max': 0.9}}}",
                30,
                0))
        .isEmpty();
  }

  private static List<String> binding(String terms, double... shares) {
    return BindingRules.of(Portfolio.of(acmeAndBolt(terms), shares));
  }

  private static Diagnosis diagnose(String terms) {
    Allocation answer = new Solver().solve(acmeAndBolt(terms), AMPLE);
    assertThat(answer.status()).isEqualTo(Status.INFEASIBLE);
    return answer.diagnosis();
  }
}
