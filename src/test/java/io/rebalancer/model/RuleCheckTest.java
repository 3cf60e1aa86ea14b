package io.rebalancer.model;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lot of ACME costs 200 and one of BOLT 350. Capital is 1,000 throughout. */
class RuleCheckTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'limits': {}                                    |  50 |  0 |
          'limits': {}                                    |  40 | 10 | budget
          'feeCap': 0.01                                  |  50 |  0 | budget
          'limits': {}                                    |  15 |  0 | wholeLots
          'limits': {}                                    | -10 | 20 | noShortSales
          'feeCap': 0.01, 'fees': [{'perOrder': 5}]       |  10 | 10 |
          'feeCap': 0.01, 'fees': [{'perOrder': 5.01}]    |  10 | 10 | feeCap
          'taxCap': 0.01, 'taxes': [{'perOrder': 5.01}]   |  10 | 10 | taxCap
          'limits': {'maxWeight': 0.4}                    |  20 | 10 |
          'limits': {'maxWeight': 0.39}                   |  20 | 10 | limits.maxWeight
          'limits': {'minWeight': 0.35}                   |   0 | 10 |
          'limits': {'minWeight': 0.35}                   |  10 | 10 | limits.minWeight
          'limits': {'maxPositions': 1}                   |  10 |  0 |
          'limits': {'maxPositions': 1}                   |  10 | 10 | limits.maxPositions
          'limits': {'maxCash': 0}                        |  50 |  0 |
          'limits': {'maxCash': 0.19}                     |  40 |  0 | limits.maxCash
          'limits': {'maxTurnover': 0.55}                 |  10 | 10 |
          'limits': {'maxTurnover': 0.54}                 |  10 | 10 | limits.maxTurnover
          'limits': {'minTradeValue': 350}                |   0 | 10 |
          'limits': {'minTradeValue': 350}                |  10 | 10 | limits.minTradeValue
          'limits': {'groups': {'Tools': {'min': 0.2}}}   |  10 |  0 |
          'limits': {'groups': {'Tools': {'min': 0.2}}}   |   0 | 10 | limits.groups.Tools.min
          'limits': {'groups': {'Tools': {'max': 0.2}}}   |  20 |  0 | limits.groups.Tools.max
          'limits': {'exclude': ['ACME']}                 |  10 |  0 | limits.exclude
          'limits': {'locked': ['ACME']}                  |  10 |  0 | limits.locked
          """)
  void shouldNameTheOneRuleThatIsBroken(String terms, double acme, double bolt, String rule) {
    Problem problem = acmeAndBolt("'cash': 1000, 'targetReturn': 0, " + terms);

    assertThat(violatedRules(problem, acme, bolt))
        .isEqualTo(rule == null ? List.of() : List.of(rule));
  }

  @ParameterizedTest
  @CsvSource({"0.08, true", "0.0800000009, true", "0.0800000011, false"})
  void shouldHoldARuleToABillionthOfCapital(double target, boolean holds) {
    Problem problem = acmeAndBolt("'cash': 1000, 'targetReturn': " + target);

    assertThat(violatedRules(problem, 50, 0))
        .isEqualTo(holds ? List.of() : List.of("targetReturn"));
  }

  @Test
  void shouldNotCountARemainderAsAPosition() {
    Problem problem = holding(15, "'maxPositions': 1, 'minWeight': 0.3, 'exclude': ['ACME']");

    assertThat(violatedRules(problem, 5, 10)).isEmpty();
    assertThat(violatedRules(problem, 0, 10)).containsExactly("wholeLots");
  }

  @Test
  void shouldCountSalesTowardsTurnover() {
    assertThat(violatedRules(holding(20, "'maxTurnover': 0.75"), 0, 10)).isEmpty();
    assertThat(violatedRules(holding(20, "'maxTurnover': 0.74"), 0, 10))
        .containsExactly("limits.maxTurnover");
  }

  @Test
  void shouldExemptWhatIsLockedOrFrozenFromWeightLimits() {
    Problem free = holding(40, "'maxWeight': 0.5");
    Problem frozen =
        Problem.of(free.market(), new double[] {20, 35}, free.subscription(), Set.of("ACME"));

    assertThat(violatedRules(free, 40, 0)).containsExactly("limits.maxWeight");
    assertThat(violatedRules(frozen, 40, 0)).isEmpty();
    assertThat(violatedRules(frozen, 20, 0)).containsExactly("limits.locked");
    assertThat(violatedRules(holding(10, "'minWeight': 0.5, 'locked': ['ACME']"), 10, 0)).isEmpty();
  }

  @Test
  void shouldRejectSharesThatAreNotANumber() {
    assertThat(violatedRules(holding(10, ""), Double.NaN, 0)).contains("budget");
  }

  private static Problem holding(int acme, String limits) {
    return acmeAndBolt(
        "'cash': %d, 'targetReturn': 0, 'holdings': [{'symbol': 'ACME', 'shares': %d}], 'limits': {%s}"
            .formatted(1000 - 20 * acme, acme, limits));
  }

  private static List<String> violatedRules(Problem problem, double... shares) {
    return Portfolio.of(problem, shares).violations().stream().map(Violation::rule).toList();
  }
}
