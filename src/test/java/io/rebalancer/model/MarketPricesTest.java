package io.rebalancer.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarketPricesTest {
  private static Market market(String currency, String assetCurrency) {
    return new Market(
        "m",
        currency,
        0,
        List.of(new Asset("A", Double.NaN, 1, null, false, assetCurrency)),
        null,
        Guards.DEFAULT);
  }

  private static Problem problem(Market market, Map<String, Double> prices) {
    return Problem.of(
        market,
        prices,
        Subscription.builder("ann", "m")
            .account(Account.of(0, new Holding("A", 1, null)))
            .benchmark(Map.of("A", 1.0))
            .build());
  }

  @ParameterizedTest
  @CsvSource({
    "USD, EUR, EUR/USD, 1.25, 250",
    "USD, EUR, USD/EUR, 0.8, 250",
    "USD, GBp, GBP/USD, 1.5, 3",
    "USD, GBX, USD/GBP, 0.5, 4",
    "GBp, USD, GBP/USD, 2, 10000",
    "GBP, GBp, GBP/USD, 9, 2",
    "ZAR, ZAc, ZAR/USD, 9, 2",
    "ILS, ILA, ILS/USD, 9, 2",
    "GBX, GBP, GBP/USD, 9, 20000"
  })
  void shouldConvertAPriceOf200(String into, String from, String pair, double rate, double price) {
    Position position =
        Portfolio.held(problem(market(into, from), Map.of("A", 200.0, pair, rate)))
            .positions()
            .get(0);

    assertThat(position.price()).isCloseTo(price, within(1e-9));
    assertThat(position.localPrice()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"USD, USD", "GBp, GBX"})
  void shouldShowNoLocalPriceInTheMarketsOwnCurrency(String into, String from) {
    assertThat(Portfolio.held(problem(market(into, from), Map.of("A", 200.0))).positions())
        .extracting(Position::price, Position::localPrice)
        .containsExactly(tuple(200.0, null));
  }

  @Test
  void shouldPreferTheRateIntoTheMarketsCurrency() {
    Problem problem =
        problem(market("USD", "EUR"), Map.of("A", 200.0, "USD/EUR", 0.5, "EUR/USD", 1.25));

    assertThat(problem.price(0)).isEqualTo(250);
    assertThat(problem.prices().rates()).containsOnlyKeys("EUR/USD");
  }

  @Test
  void shouldNameARateThatIsMissingOrBad() {
    Market market = market("USD", "GBp");

    assertThatThrownBy(() -> problem(market, Map.of("A", 200.0)))
        .hasMessageStartingWith("prices.GBP/USD is missing")
        .hasMessageContaining("A is priced in GBp");
    assertThatThrownBy(() -> problem(market, Map.of("A", 200.0, "USD/GBP", 0.0)))
        .hasMessageStartingWith("prices.USD/GBP is 0");
    assertThatThrownBy(() -> market(null, "EUR")).hasMessageStartingWith("currency is missing");
  }
}
