package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.BookFixture.split;
import static io.rebalancer.book.BookFixture.tracking;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Position;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import io.rebalancer.solver.AnswerSource;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A market in dollars, in which B is priced in euros and C in pence. */
class CurrencyTest {
  private static final String MARKET =
      """
      {"marketId": "m", "currency": "USD", "guards": {"maxStaleShare": 0.4},
       "assets": [{"symbol": "A"}, {"symbol": "B", "currency": "EUR"}, {"symbol": "C", "currency": "GBp"}]}""";

  private final BookFixture book = new BookFixture().send(market(MARKET)).prices(10, 16, 2_500);

  private static Market market(String json) {
    return MarketJson.read(json.getBytes(UTF_8));
  }

  /** A costs 10 dollars, B 20 and C 50. */
  private BookFixture withRates() {
    return book.tick("EUR/USD", 1.25).tick("USD/GBP", 0.5);
  }

  private static Subscription.Builder invested() {
    return tracking()
        .account(
            Account.of(
                5,
                new Holding("A", 600, 10.0),
                new Holding("B", 150, 20.0),
                new Holding("C", 20, 50.0)));
  }

  private Position position(String symbol) {
    return book.last().positions().stream()
        .filter(each -> each.symbol().equals(symbol))
        .findAny()
        .orElseThrow();
  }

  @Test
  void shouldConvertByARateInEitherDirectionAndFromHundredths() {
    withRates().send(tracking().cash(10_003));

    assertThat(book.last().positions())
        .extracting(Position::shares, Position::price, Position::localPrice)
        .containsExactly(
            tuple(600.0, 10.0, null), tuple(150.0, 20.0, 16.0), tuple(20.0, 50.0, 2_500.0));
  }

  @Test
  void shouldPreferTheRateIntoTheMarketsCurrencyWhicheverIsNewer() {
    withRates().tick("GBP/USD", 1.6).tick("USD/GBP", 0.55).send(tracking().cash(10_000));

    assertThat(position("C").price()).isEqualTo(40);
  }

  @Test
  void shouldWaitForAMissingRateAndNameIt() {
    book.tick("GBP/USD", 2).send(tracking().cash(10_000));
    assertThat(book.status()).isEqualTo(Status.WAITING);
    assertThat(book.message()).isEqualTo("Waiting for a first price of EUR/USD.");
    assertThat(book.quote("EUR/USD").state()).isEqualTo(MarketQuotes.State.MISSING);

    assertThat(book.tick("USD/EUR", 0.8).status()).isEqualTo(Status.OPTIMAL);
    assertThat(book.book.quotes("m").prices())
        .extracting(MarketQuotes.Price::symbol)
        .containsExactly("A", "B", "C", "USD/EUR", "GBP/USD");
  }

  @Test
  void shouldNotWaitForARateThatTheInvestorDoesNotNeed() {
    book.tick("GBP/USD", 2)
        .send(tracking().cash(10_000).limits(Limits.builder().exclude(List.of("B")).build()));

    assertThat(book.last().shares()).containsOnlyKeys("A", "C");
  }

  @Test
  void shouldEndAKeptHoldWhenOnlyARateMoves() {
    withRates().send(invested()).tick("EUR/USD", 1.2501);
    assertThat(book.allocations)
        .singleElement()
        .satisfies(hold -> assertThat(hold.trades()).isEmpty());
    assertThat(book.book.answers(AnswerSource.SEARCH)).isZero();

    book.tick("EUR/USD", 2);

    assertThat(book.last().trades().get(0))
        .extracting(Trade::symbol, Trade::side)
        .containsExactly("B", Side.SELL);
    assertThat(book.failures).isEmpty();
  }

  @Test
  void shouldNotSolveWhenARateIsRepeated() {
    withRates().send(tracking().cash(10_000));
    long solves = book.book.solves();

    assertThat(book.tick("EUR/USD", 1.25).book.solves()).isEqualTo(solves);
  }

  @Test
  void shouldFreezeWhatNeedsASuspectRateAndHaltWhenTooManyDo() {
    withRates().send(tracking().cash(10_000)).tick("EUR/USD", 125);
    assertThat(book.last().shares()).containsOnlyKeys("A", "C");
    assertThat(book.last().warnings())
        .singleElement()
        .asString()
        .startsWith("The exchange rate EUR/USD is suspect")
        .contains("converted at 1.25")
        .endsWith("is not traded: B.");

    assertThat(book.tick("USD/GBP", 50).status()).isEqualTo(Status.HOLD);
    assertThat(book.message()).contains("2 of 3 assets");
  }

  @Test
  void shouldFreezeWhatNeedsAStaleRateUntilItComesAgain() {
    withRates()
        .send(tracking().cash(10_000))
        .pass(2 * HOUR)
        .prices(10, 16, 2_500)
        .tick("USD/GBP", 0.5);
    assertThat(book.last().shares()).containsOnlyKeys("A", "C");
    assertThat(book.last().warnings()).singleElement().asString().contains("EUR/USD is stale");

    assertThat(book.tick("EUR/USD", 1.25).last().shares()).containsKey("B");
    assertThat(book.last().warnings()).isEmpty();
  }

  @Test
  void shouldHaltWhenTheRatesGoOnAndThePricesHaveStopped() {
    withRates().send(tracking().cash(10_000)).pass(2 * HOUR);

    assertThat(withRates().status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldTakeATickOnlyInItsAssetsCurrencyAndARateInAny() {
    withRates();
    long time = book.later();
    book.send(
        new PriceUpdate(
            List.of(
                new Tick("B", 20, time, "USD", false, null),
                new Tick("C", 25, time, "GBP", true, null),
                new Tick("C", 2_600, time, "GBX", false, null),
                new Tick("EUR/USD", 1.3, time, "EUR", false, null))));

    assertThat(book.errors())
        .singleElement()
        .asString()
        .contains("B is \"USD\", but must be \"EUR\"", "C is \"GBP\", but must be \"GBp\"");
    assertThat(Stream.of("B", "C", "EUR/USD").map(symbol -> book.quote(symbol).price()))
        .containsExactly(16.0, 2_600.0, 1.3);
  }

  @Test
  void shouldKeepRatesThroughARestartAndFromBeforeTheMarketNeedsThem() {
    MarketQuotes before = withRates().tick("CHF/USD", 1.5).book.quotes("m");
    assertThat(book.restart().book.quotes("m")).isEqualTo(before);

    book.send(market(MARKET.replace("EUR", "CHF"))).send(tracking().cash(10_000));

    assertThat(position("B").price()).isEqualTo(24);
  }

  @Test
  void shouldUseARateThatIsAlsoAnAsset() {
    withRates()
        .send(market(MARKET.replace("[", "[{\"symbol\": \"EUR/USD\"}, ")))
        .send(tracking().cash(10_000));

    assertThat(position("B").price()).isEqualTo(20);
    assertThat(book.book.quotes("m").prices())
        .extracting(MarketQuotes.Price::symbol)
        .doesNotHaveDuplicates();
  }

  @Test
  void shouldTakeAMissingBasisFromTheConvertedPrice() {
    book.send(tracking().account(Account.of(0, new Holding("B", 100, null))));
    assertThat(book.account().holdings().get(0).costBasis()).isNull();

    assertThat(withRates().account().holdings().get(0).costBasis()).isEqualTo(20);
  }

  @Test
  void shouldWaitAndNotFailWhenASplitTakesARateOutOfRange() {
    book.tick("GBP/USD", 2).tick("EUR/USD", 1e17).send(tracking().cash(10_000));

    book.send(split("EUR/USD", 1e-6, 1, book.later()));

    assertThat(book.status()).isEqualTo(Status.WAITING);
    assertThat(book.message()).contains("prices.EUR/USD");
    assertThat(book.failures).isEmpty();
  }
}
