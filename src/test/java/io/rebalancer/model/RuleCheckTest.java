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
          'limits': {'minCash': 0.2}                      |  40 |  0 |
          'limits': {'minCash': 0.21}                     |  40 |  0 | limits.minCash
          'limits': {'assets': {'BOLT': {'min': 0.35}}}   |   0 | 10 |
          'limits': {'assets': {'BOLT': {'min': 0.35}}}   |  10 |  0 | limits.assets.BOLT.min
          'limits': {'assets': {'BOLT': {'max': 0.34}}}   |   0 | 10 | limits.assets.BOLT.max
          'limits': {'maxWeight': 0.2, 'assets': {'BOLT': {'max': 0.35}}} | 10 | 10 |
          'limits': {'maxWeight': 0.2, 'assets': {'BOLT': {'min': 0.1}}}  | 10 | 10 | limits.maxWeight
          'limits': {'noBuy': ['ACME']}                   |  10 | 10 | limits.noBuy
          'limits': {'noSell': ['ACME'], 'only': 'BUY'}   |  10 | 10 |
          'limits': {'only': 'SELL'}                      |  10 |  0 | limits.only
          'reserve': 200                                  |  40 |  0 |
          'reserve': 201                                  |  40 |  0 | budget
          'limits': {'perYear': {'turnover': 600}}, 'yearToDate': {'turnover': 400} | 10 | 0 |
          'limits': {'perYear': {'turnover': 600}}, 'yearToDate': {'turnover': 401} | 10 | 0 | limits.perYear.turnover
          'limits': {'perYear': {'turnover': 600}}, 'yearToDate': {'turnover': 900} |  0 | 0 |
          'feeCap': 0.1, 'fees': [{'perOrder': 5}], 'limits': {'perYear': {'fees': 4}}    | 10 | 0 | limits.perYear.fees
          'taxCap': 0.1, 'taxes': [{'perOrder': 5}], 'limits': {'perYear': {'taxes': 4}}  | 10 | 0 | limits.perYear.taxes
          'objective': {'riskAversion': 1}, 'feeCap': 0.5                                 | 50 | 0 |
          'objective': {'riskAversion': 1}, 'fees': [{'perOrder': 200}]                   | 40 | 0 |
          'objective': {'riskAversion': 1}, 'fees': [{'perOrder': 201}]                   | 40 | 0 | budget
          'objective': {'riskAversion': 1}, 'fees': [{'perOrder': 9}], 'feeCap': 0.008    | 40 | 0 | feeCap
          'objective': {'riskAversion': 1}, 'fees': [{'perOrder': 9}], 'limits': {'minCash': 0.2}   | 40 | 0 | limits.minCash
          'objective': {'riskAversion': 1}, 'fees': [{'perOrder': 9}], 'limits': {'maxCash': 0.195} | 40 | 0 | limits.maxCash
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

  /** The account holds 20 ACME, which is 40%, and 60% in cash. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'maxWeight': 0.3, 'noSell': ['ACME']                 | 20 |
          'maxWeight': 0.3, 'noSell': ['ACME']                 | 30 | limits.maxWeight
          'maxWeight': 0.3, 'only': 'BUY'                      | 20 |
          'maxWeight': 0.3, 'noBuy': ['ACME']                  | 20 | limits.maxWeight
          'assets': {'ACME': {'min': 0.5}}, 'noBuy': ['ACME']  | 20 |
          'assets': {'ACME': {'min': 0.5}}, 'noBuy': ['ACME']  | 10 | limits.assets.ACME.min
          'minWeight': 0.5, 'noBuy': ['ACME']                  | 20 | limits.minWeight
          'minWeight': 0.5, 'noBuy': ['ACME'], 'only': 'BUY'   | 20 |
          'noSell': ['ACME']                                   | 10 | limits.noSell
          """)
  void shouldMoveALimitThatABarredSideCannotReach(String limits, double acme, String rule) {
    assertThat(violatedRules(holding(20, limits), acme, 0))
        .isEqualTo(rule == null ? List.of() : List.of(rule));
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
