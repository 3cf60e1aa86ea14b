package io.rebalancer.model.limit;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Violation;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The account holds 40% in ACME, which is in Tools, and 60% in cash. It returns 3.2%. */
class AppliedLimitsTest {
  private static final String ACCOUNT =
      "'cash': 600, 'holdings': [{'symbol': 'ACME', 'shares': 20}], 'objective': {'riskAversion': 1}, ";

  /** Each limit is missed by 0.01. A lot of ACME is 20% of the capital. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'limits': {'maxWeight': 0.39}                    | weight | limits.maxWeight        | 0.4   | 30
          'limits': {'minWeight': 0.41}                    | weight | limits.minWeight        | 0.4   | 10
          'limits': {'assets': {'ACME': {'max': 0.39}}}    | weight | limits.assets.ACME.max  | 0.4   | 30
          'limits': {'assets': {'ACME': {'min': 0.41}}}    | weight | limits.assets.ACME.min  | 0.4   | 10
          'limits': {'groups': {'Tools': {'max': 0.39}}}   | weight | limits.groups.Tools.max | 0.4   | 30
          'limits': {'groups': {'Tools': {'min': 0.41}}}   | weight | limits.groups.Tools.min | 0.4   | 10
          'limits': {'minCash': 0.61}                      | weight | limits.minCash          | 0.6   | 30
          'limits': {'maxCash': 0.59}                      | weight | limits.maxCash          | 0.6   | 10
          'targetReturn': 0.042                            | return | targetReturn            | 0.032 | 10
          """)
  void shouldTolerateOnlyASmallBreachThatIsNotWidened(
      String limit, String kind, String rule, double movedTo, double wider) {
    Problem tolerant = acmeAndBolt(ACCOUNT + limit + ", 'tolerance': {'" + kind + "': 0.011}");
    Problem strict = acmeAndBolt(ACCOUNT + limit + ", 'tolerance': {'" + kind + "': 0.009}");
    Problem generous = acmeAndBolt(ACCOUNT + limit + ", 'tolerance': {'" + kind + "': 0.5}");

    assertThat(violatedRules(tolerant, 20)).isEmpty();
    assertThat(new AppliedLimits(tolerant).toleratedBreaches())
        .singleElement()
        .satisfies(
            breach -> {
              assertThat(breach.rule()).isEqualTo(rule);
              assertThat(breach.movedTo()).isCloseTo(movedTo, within(1e-12));
              assertThat(Math.abs(breach.limit() - movedTo)).isCloseTo(0.01, within(1e-12));
            });
    assertThat(violatedRules(strict, 20)).containsExactly(rule);
    assertThat(new AppliedLimits(strict).toleratedBreaches()).isEmpty();
    assertThat(violatedRules(generous, wider)).containsExactly(rule);
  }

  @Test
  void shouldLetNoTradeMakeABreach() {
    Problem problem =
        acmeAndBolt(ACCOUNT + "'limits': {'maxWeight': 0.59}, 'tolerance': {'weight': 0.05}");

    assertThat(new AppliedLimits(problem).assetMax(0)).isEqualTo(0.59);
    assertThat(violatedRules(problem, 30)).containsExactly("limits.maxWeight");
  }

  @Test
  void shouldNeverTolerateAnOverdraft() {
    Problem problem =
        acmeAndBolt(
            ACCOUNT + "'reserve': 601, 'limits': {'minCash': 0.01}, 'tolerance': {'weight': 0.5}");

    assertThat(new AppliedLimits(problem).minCash()).isZero();
    assertThat(violatedRules(problem, 20)).containsExactly("budget");
  }

  @Test
  void shouldAllowTheLowerOfTheCapAndWhatTheYearLeaves() {
    AppliedLimits applied =
        new AppliedLimits(
            acmeAndBolt(
                ACCOUNT
                    + "'feeCap': 0.01, 'limits': {'perYear': {'fees': 50, 'taxes': 50, 'turnover': 500}},"
                    + " 'yearToDate': {'fees': 5, 'taxes': 70, 'turnover': 200}"));

    assertThat(applied.maxFees()).isEqualTo(10);
    assertThat(applied.maxTaxes()).isZero();
    assertThat(applied.maxTurnover()).isEqualTo(300);
  }

  private static List<String> violatedRules(Problem problem, double acme) {
    return Portfolio.of(problem, new double[] {acme, 0}).violations().stream()
        .map(Violation::rule)
        .toList();
  }
}
