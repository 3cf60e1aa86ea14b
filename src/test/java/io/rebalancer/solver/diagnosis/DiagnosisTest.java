package io.rebalancer.solver.diagnosis;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.util.List;
import org.junit.jupiter.api.Test;

class DiagnosisTest {
  private static final Effort AMPLE = Effort.ofNodes(1_000_000);

  @Test
  void shouldNameOnlyTheRulesInConflict() {
    Diagnosis diagnosis =
        diagnose(
            "'cash': 1000, 'targetReturn': 0.05, 'fees': [{'perOrder': 9}], 'feeCap': 0.005,"
                + " 'limits': {'maxWeight': 0.9, 'maxTurnover': 1.5}");

    assertThat(diagnosis.message())
        .contains(
            "return of at least 5% (targetReturn)", "fees of at most 0.5% of capital, or 5.00")
        .doesNotContain("maxWeight", "maxTurnover");
    assertThat(diagnosis.remedies())
        .containsExactly(
            new Remedy("targetReturn", 0.0),
            new Remedy("feeCap", 0.009),
            new Remedy("cash", 1800.0));
  }

  @Test
  void shouldLowerCapWhenItsReserveLeavesTooLittleToInvest() {
    // Only 3 lots of BOLT, at 1,050, return 9.5% of 1,100.
    Diagnosis diagnosis =
        diagnose("'cash': 1100, 'targetReturn': 0.095, 'fees': [{'perOrder': 1}], 'feeCap': 0.1");

    assertThat(diagnosis.remedies()).contains(new Remedy("feeCap", 0.0454545));
  }

  @Test
  void shouldFindCapWhenOnlyANarrowWindowWorks() {
    // The fee of 49.9 fits from 4.536%, and the 3 lots fit up to 4.545%.
    Diagnosis diagnosis =
        diagnose(
            "'cash': 1100, 'targetReturn': 0.095, 'fees': [{'perOrder': 49.9}], 'feeCap': 0.001");

    assertThat(diagnosis.remedies()).contains(new Remedy("feeCap", 0.0453637));
  }

  @Test
  void shouldAskForOneLotWhenAccountIsTooSmall() {
    Diagnosis diagnosis = diagnose("'cash': 150, 'targetReturn': 0.05");

    assertThat(diagnosis.message()).contains("The cheapest lot costs 200.00", "deposit 50.00");
    assertThat(diagnosis.remedies()).contains(new Remedy("cash", 200.0));
  }

  @Test
  void shouldSayWhichCapForbidsCoveringAnOverdraft() {
    Diagnosis diagnosis =
        diagnose(
            "'cash': -100, 'holdings': [{'symbol': 'ACME', 'shares': 50, 'costBasis': 10}],"
                + " 'targetReturn': 0, 'taxes': [{'gainsRate': 0.3}], 'taxCap': 0.01");

    assertThat(diagnosis.message())
        .contains("overdrawn by 100.00", "(taxCap)")
        .doesNotContain("(targetReturn)");
    assertThat(diagnosis.remedies()).contains(new Remedy("taxCap", 0.0333334));
  }

  @Test
  void shouldAskForCashWhenThereIsNoCapital() {
    Diagnosis diagnosis = diagnose("'cash': -30, 'targetReturn': 0.05");

    assertThat(diagnosis.message()).contains("no capital", "-30.00");
    assertThat(diagnosis.remedies()).containsExactly(new Remedy("cash", 200.0));
  }

  @Test
  void shouldOfferRemovalWhenListsConflict() {
    Diagnosis diagnosis =
        diagnose(
            "'cash': 500, 'holdings': [{'symbol': 'ACME', 'shares': 10}], 'targetReturn': 0,"
                + " 'limits': {'exclude': ['ACME'], 'locked': ['ACME']}");

    assertThat(diagnosis.remedies())
        .containsExactly(new Remedy("limits.exclude", null), new Remedy("limits.locked", null));
  }

  @Test
  void shouldStayInfeasibleAndSaySoWhenEffortEndsBeforeTheRemedies() {
    Problem problem = acmeAndBolt("'cash': 0, 'targetReturn': 0.05");

    Allocation answer = new Solver().solve(problem, Effort.ofNodes(0));

    assertThat(answer.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(Solver.isCutShort(answer)).isTrue();
    assertThat(Solver.isCutShort(new Solver().solve(problem, AMPLE))).isFalse();
  }

  @Test
  void shouldListRulesThatLeaveNoRoomForAnotherLot() {
    String terms = "'cash': 100000, 'targetReturn': 0.05";

    assertThat(binding(terms + ", 'limits': {'maxWeight': 0.9, 'maxTurnover': 0.9}"))
        .containsExactly("targetReturn");
    assertThat(binding(terms + ", 'limits': {'maxWeight': 0.3}"))
        .containsExactly("targetReturn", "limits.maxWeight");
    assertThat(binding(terms + ", 'fees': [{'perOrder': 60}], 'feeCap': 0.001"))
        .containsExactly("targetReturn", "feeCap");
    assertThat(
            binding(
                terms + ", 'limits': {'groups': {'Parts': {'min': 0.6}, 'Tools': {'max': 0.5}}}"))
        .containsExactly("limits.groups.Parts.min");
    assertThat(binding(terms + ", 'limits': {'maxCash': 0.2, 'maxPositions': 1}"))
        .containsExactly("limits.maxPositions", "limits.maxCash");
    assertThat(binding("'cash': 100000, 'targetReturn': 0.095"))
        .containsExactly("budget", "targetReturn");
  }

  private static List<String> binding(String terms) {
    return new Solver().solve(acmeAndBolt(terms), AMPLE).binding();
  }

  private static Diagnosis diagnose(String terms) {
    Allocation answer = new Solver().solve(acmeAndBolt(terms), AMPLE);
    assertThat(answer.status()).isEqualTo(Status.INFEASIBLE);
    return answer.diagnosis();
  }

  @Test
  void shouldNotRelyOnToleranceWhenItIsWorthManyCents() {
    // The tolerance alone would let 9,999,980 pay this ticket.
    Diagnosis diagnosis =
        diagnose("'cash': 1e6, 'targetReturn': 0.05, 'fees': [{'perOrder': 5000}], 'feeCap': 5e-4");

    assertThat(diagnosis.remedies()).contains(new Remedy("cash", 1e7));
  }
}
