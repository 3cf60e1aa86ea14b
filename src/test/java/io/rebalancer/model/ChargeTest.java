package io.rebalancer.model;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChargeTest {
  @ParameterizedTest
  @CsvSource({"100, 25, 1.00", "1000, 25, 5.00", "1000, 0.25, 2.50", "10, 0.25, 0.025"})
  void shouldRaiseToMinimumAndThenCutToMaxRate(double shares, double price, double expected) {
    Charge rule = Charge.builder().perShare(0.005).min(1).maxRate(0.01).build();

    assertThat(rule.amount(shares, price, 1, 0)).isCloseTo(expected, within(1e-12));
  }

  /** ACME costs 20 in lots of 10, and was bought at 15. Shares below 0 are sold. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'perOrder': 3, 'perShare': 0.1, 'rate': 0.01}                  |   40 | 15
          {'perOrder': 3, 'min': 9}                                       |    0 | 0
          {'perOrder': 3}, {'rate': 0.001, 'min': 2}                      |   40 | 5
          {'perOrder': 3, 'side': 'SELL'}                                 |   40 | 0
          {'perOrder': 3, 'side': 'SELL'}                                 |  -40 | 3
          {'perOrder': 3, 'side': 'BUY'}                                  |  -40 | 0
          {'perOrder': 3, 'side': 'BOTH'}                                 |  -40 | 3
          {'perOrder': 3, 'symbols': ['BOLT']}                            |   40 | 0
          {'perOrder': 3, 'symbols': ['BOLT', 'ACME']}                    |   40 | 3
          {'tiers': [{'upTo': 1000, 'rate': 0.01}, {'rate': 0.002}]}      |   40 | 8
          {'tiers': [{'upTo': 1000, 'rate': 0.01}, {'rate': 0.002}]}      |   50 | 10
          {'tiers': [{'upTo': 1000, 'rate': 0.01}, {'rate': 0.002}]}      |  150 | 14
          {'power': {'coefficient': 2, 'exponent': 0.5}}                  |   90 | 6
          {'power': {'coefficient': 2, 'exponent': 0.5, 'of': 'VALUE'}}   |   80 | 80
          {'power': {'coefficient': 2, 'exponent': 2, 'of': 'LOTS'}}      |  -30 | 18
          {'gainsRate': 0.2}                                              |  -40 | 40
          {'gainsRate': 0.2}                                              |   40 | 0
          """)
  void shouldPriceATrade(String rules, double traded, double expected) {
    Problem problem = withRules(rules, ", 'costBasis': 15");

    assertThat(problem.fee(0, traded)).isCloseTo(expected, within(1e-12));
    assertThat(problem.tax(0, traded)).isZero();
  }

  @Test
  void shouldTaxNoGainWhenSaleIsAtALossOrBasisIsUnknown() {
    assertThat(withRules("{'gainsRate': 0.2}", ", 'costBasis': 25").fee(0, -40)).isZero();
    assertThat(withRules("{'gainsRate': 0.2}", "").fee(0, -40)).isZero();
  }

  private static Problem withRules(String rules, String basis) {
    return acmeAndBolt(
        "'cash': 1000, 'targetReturn': 0, 'feeCap': 0.1, 'fees': [%s], 'holdings': [{'symbol': 'ACME', 'shares': 100%s}]"
            .formatted(rules, basis));
  }
}
