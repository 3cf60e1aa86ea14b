package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.BookFixture.market;
import static io.rebalancer.book.BookFixture.named;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketQuotes.State;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import io.rebalancer.testing.Shared;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
  private final BookFixture fixture = BookFixture.open();

  @Test
  void shouldFreezeOneAssetAndOptimiseRestWhenPriceJumps() {
    fixture.send(terms().account(Account.of(10_000, new Holding("C", 10, 50.0)))).tick("C", 151);

    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().capital()).isEqualTo(10_500);
    assertThat(fixture.last().trades()).extracting(Trade::symbol).containsExactly("A", "B");
    assertThat(fixture.last().warnings())
        .singleElement()
        .asString()
        .contains("C is suspect", "151", "valued at 50");
  }

  @ParameterizedTest
  @CsvSource({"30, GOOD", "30.01, SUSPECT", "3.34, GOOD", "3.33, SUSPECT"})
  void shouldAllowFactorUpOrDownWhenJudgingJump(double price, State state) {
    assertThat(fixture.tick("A", price).quote("A").state()).isEqualTo(state);
  }

  @Test
  void shouldRecoverOnlyWhenPriceIsInRangeOrConfirmed() {
    fixture.tick("A", 100).tick("A", 100).restart().tick("A", 100);
    assertThat(fixture.quote("A").state()).isEqualTo(State.SUSPECT);
    assertThat(fixture.tick("A", 11).quote("A").state()).isEqualTo(State.GOOD);

    fixture.send(PriceUpdate.of(new Tick("A", 100, fixture.later(), null, true, null)));
    assertThat(fixture.tick("A", 101).quote("A").price()).isEqualTo(101);
  }

  @Test
  void shouldKeepNewestPriceWhenTicksComeLate() {
    long early = fixture.send(BookFixture.always().cash(10_000)).later();
    fixture
        .tick("A", 11)
        .send(PriceUpdate.of(new Tick("A", 12, early)))
        .send(PriceUpdate.of(new Tick("A", 999, early)));

    assertThat(fixture.quote("A"))
        .isEqualTo(new MarketQuotes.Price("A", State.GOOD, 11, fixture.now, null));
    assertThat(fixture.allocations).hasSize(2);
    assertThat(fixture.last().stamp().asOf()).isEqualTo(Instant.ofEpochMilli(fixture.now));
  }

  @Test
  void shouldHoldWhenMorningStartsWithOneTick() {
    fixture
        .send(terms().account(Account.of(10_000, new Holding("B", 10, 20.0))))
        .pass(16 * HOUR)
        .tick("A", 10.5);
    assertThat(fixture.status()).isEqualTo(Status.HOLD);
    assertThat(fixture.message()).contains("2 of 3", "B, C", "maxStaleShare");
    assertThat(fixture.last().shares()).isEqualTo(Map.of("B", 10.0));
    assertThat(fixture.last().trades()).isEmpty();

    assertThat(fixture.tick("B", 20).status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().warnings()).singleElement().asString().startsWith("C is stale");
    assertThat(fixture.tick("C", 50).last().warnings()).isEmpty();
  }

  @Test
  void shouldHoldByClockAloneWhenFeedIsSilent() {
    BookFixture watched = BookFixture.open("\"maxSilenceSeconds\": 60").send(terms().cash(10_000));
    assertThat(watched.pass(50_000).status()).isEqualTo(Status.OPTIMAL);

    watched.now += 20_000;
    assertThat(watched.restart().drain().status()).isEqualTo(Status.HOLD);
    assertThat(watched.message()).contains("silent", "60");
    assertThat(watched.restart().book.backlog()).isZero();
    assertThat(watched.tick("A", 10).status()).isEqualTo(Status.OPTIMAL);
    assertThat(watched.pass(61_000).status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldRefusePriceForOneMarketWhenCurrencyDiffers() {
    Market any =
        new Market("any", List.of(new Asset("A", 0.1, 1)), Covariance.of(new double[] {0.04}));
    fixture.send(any).send(PriceUpdate.of(new Tick("A", 12, fixture.later(), "GBp", false, null)));

    assertThat(fixture.errors())
        .singleElement()
        .asString()
        .contains("\"GBp\"", "\"GBP\"", "market m");
    assertThat(fixture.quote("A").price()).isEqualTo(10);
    assertThat(fixture.book.quotes("any").prices().get(0).price()).isEqualTo(12);
  }

  @Test
  void shouldJudgeEarlierPricesWhenMarketComesLast() {
    BookFixture fresh = new BookFixture().prices(10, 20, 50).tick("A", 999).tick("A", 999);
    fresh
        .send(PriceUpdate.of(new Tick("B", 21, fresh.later(), "USD", false, null)))
        .restart()
        .send(market("A", "B", "C"));

    assertThat(fresh.book.quotes("m").prices())
        .extracting(MarketQuotes.Price::state, MarketQuotes.Price::price)
        .containsExactly(
            tuple(State.SUSPECT, 10.0), tuple(State.GOOD, 20.0), tuple(State.GOOD, 50.0));
  }

  @Test
  void shouldJudgeByEachMarketsGuardWhenTwoListOneSymbol() {
    fixture.send(named("strict", "\"maxPriceJump\": 1.1", "A")).tick("A", 12);

    assertThat(fixture.quote("A").state()).isEqualTo(State.GOOD);
    assertThat(fixture.book.quotes("strict").prices().get(0).refusedPrice()).isEqualTo(12);
  }

  @Test
  void shouldRefuseOnlyUnlistedSymbolsWhenTooManyAreKnown() {
    BookFixture full = BookFixture.open();
    full.send(
        new PriceUpdate(
            IntStream.range(3, MarketRegistry.MAX_SYMBOLS)
                .mapToObj(i -> new Tick("other-" + i, 1, full.now))
                .toList()));
    assertThat(full.errors()).isEmpty();

    full.tick("D", 5).tick("A", 11);
    assertThat(full.errors()).singleElement().asString().contains("no market lists D", "50000");
    assertThat(full.quote("A").price()).isEqualTo(11);

    full.send(BookFixture.market("A", "B", "C", "D")).tick("D", 6);
    assertThat(full.quote("D").price()).isEqualTo(6);
  }

  @Test
  void shouldNeverUseWildPriceWhenTokyoFeedIsReplayed() {
    PriceTable table = PriceFiles.read(Shared.path("data/prices/jp99-5min.csv"));
    int size = table.symbols().size();
    double[][] loadings = new double[size][];
    Arrays.fill(loadings, new double[] {1});
    double[] specific = new double[size];
    Arrays.fill(specific, 0.05);
    List<Asset> assets =
        table.symbols().stream().map(symbol -> new Asset(symbol, 0.08, 100)).toList();
    BookFixture replay = new BookFixture(BookSettings.repeatable(50));
    replay.send(
        new Market("m", assets, FactorModel.of(loadings, new double[][] {{0.02}}, specific)));
    replay.send(BookFixture.always().account(Account.of(5e8, new Holding("9749.T", 10_000, null))));

    int wild = 0;
    for (int row = 0; row < table.rows(); row++) {
      Map<String, Double> snapshot = table.snapshot(row);
      Allocation answer =
          replay.send(PriceUpdate.snapshot(snapshot, table.time(row).toEpochMilli())).last();
      if (snapshot.getOrDefault("9749.T", 0.0) > 1e9) {
        wild++;
        assertThat(answer.warnings()).anyMatch(warning -> warning.startsWith("9749.T is suspect"));
        assertThat(answer.trades()).extracting(Trade::symbol).doesNotContain("9749.T");
      }
      if (answer.status() != Status.WAITING) {
        assertThat(answer.capital()).isBetween(5.8e8, 6.2e8);
      }
    }
    assertThat(wild).isEqualTo(112);
    assertThat(replay.allocations)
        .filteredOn(answer -> answer.status().isSolved())
        .hasSizeGreaterThan(table.rows() / 2);
    assertThat(replay.failures).isEmpty();
  }
}
