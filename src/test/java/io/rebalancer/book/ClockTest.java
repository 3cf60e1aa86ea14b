package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.DAY;
import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Producers whose clocks or time zones are wrong. */
class ClockTest {
  private static final long MINUTE = 60_000;

  private final BookFixture fixture = BookFixture.open();

  private static PriceUpdate snapshot(double a, long time) {
    return PriceUpdate.snapshot(Map.of("A", a, "B", 20.0, "C", 50.0), time);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldBuyOnceWhenAccountIsDatedAheadAndAdviceIsFollowed(boolean byAccountAsOf) {
    long ahead = fixture.now + 2 * MINUTE;
    Account account =
        new Account(10_000, List.of(), byAccountAsOf ? Instant.ofEpochMilli(ahead) : null);
    fixture.send(
        new SubscriptionUpdate(
            BookFixture.always().account(account).build(), byAccountAsOf ? fixture.now : ahead));
    assertThat(fixture.status()).isEqualTo(Status.HOLD);
    assertThat(fixture.message()).contains("ahead of the clock");

    double bought = 0;
    for (int round = 0; round < 20; round++) {
      for (var trade : fixture.restart().pass(10_000).last().trades()) {
        bought += trade.value();
        fixture.execute(trade);
      }
    }

    assertThat(bought).isPositive().isEqualTo(10_000 - fixture.account().cash());
    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldHoldUntilSplitWhenItIsDatedAhead() {
    fixture
        .send(terms().cash(10_000))
        .send(BookFixture.split("C", 4, 12.5, fixture.now + 10 * MINUTE));

    assertThat(fixture.message()).contains("A split", "ahead of the clock");
    assertThat(fixture.restart().pass(10 * MINUTE).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldNotBookAgainWhatAFastClockDatedWhenAccountIsReplaced() {
    fixture.send(terms().cash(10_000)).send(cash("d", "5000", fixture.now + 2 * MINUTE));
    fixture.send(terms().cash(15_000)).restart().send(cash("next", "1", fixture.later()));

    assertThat(fixture.account().cash()).isEqualTo(15_001);
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.send(fixture.subscription().toBuilder()).account().cash()).isEqualTo(15_001);
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 400})
  void shouldTakePriceDatedNowWhenOneBeforeItWasDatedAhead(double wrong) {
    fixture
        .send(BookFixture.always().cash(10_000))
        .prices(20, 20, 50)
        .send(snapshot(wrong, fixture.now + HOUR));
    assertThat(fixture.last().warnings())
        .anyMatch(warning -> warning.contains("60 minutes ahead of the clock"));

    fixture.restart().prices(20, 20, 50);

    assertThat(fixture.quote("A"))
        .isEqualTo(new MarketQuotes.Price("A", MarketQuotes.State.GOOD, 20, fixture.now, null));
    assertThat(fixture.last().stamp().asOf()).isEqualTo(Instant.ofEpochMilli(fixture.now));
    assertThat(fixture.last().warnings()).isEmpty();
  }

  @Test
  void shouldNotTakeFeedForSilentWhenItsRecordsComeFromASlowClock() {
    BookFixture watched =
        BookFixture.open("\"maxSilenceSeconds\": 60").send(terms().cash(10_000)).pass(HOUR);
    watched.apply(snapshot(11, watched.now), watched.now - 5 * MINUTE);

    assertThat(watched.drain().status()).isEqualTo(Status.OPTIMAL);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 120})
  void shouldTakeTruePricesWhenBothWaitedInTheTopic(int minutes) {
    long sent = fixture.later();
    fixture.now += minutes * MINUTE;
    fixture.apply(snapshot(25, sent + HOUR), sent).apply(snapshot(12, sent + 1_000), sent + 1_000);

    assertThat(fixture.quote("A").price()).isEqualTo(12);
  }

  @Test
  void shouldGoByTimestampsWhenWholeFeedRunsAhead() {
    fixture.send(BookFixture.always().cash(10_000));
    fixture.send(snapshot(11, fixture.later() + HOUR)).send(snapshot(12, fixture.later() + HOUR));
    fixture
        .send(snapshot(13, fixture.later() + HOUR - MINUTE))
        .send(snapshot(14, fixture.now - DAY));

    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().positions().get(0).price()).isEqualTo(12);
  }

  @Test
  void shouldMakeNoOtherAssetStaleWhenOnePriceIsDatedAhead() {
    BookFixture strict = BookFixture.open("\"maxPriceAgeSeconds\": 60").send(terms().cash(10_000));
    strict.send(PriceUpdate.of(new Tick("A", 11, strict.now + HOUR)));

    assertThat(strict.quote("B").state()).isEqualTo(MarketQuotes.State.GOOD);
  }

  @Test
  void shouldNoticeSilenceWhenLastPriceWasDatedAhead() {
    BookFixture watched = BookFixture.open("\"maxSilenceSeconds\": 60").send(terms().cash(10_000));

    assertThat(watched.send(snapshot(11, watched.now + HOUR)).pass(61_000).status())
        .isEqualTo(Status.HOLD);
  }

  @Test
  void shouldKeepCooldownWhenPriceIsDatedAhead() {
    fixture.send(terms().cash(10_000).policy(new Policy(Policy.Publish.ON_CHANGE, null, 600)));
    fixture
        .send(fill("f", Side.BUY, "A", 10, 10, fixture.later()))
        .send(snapshot(11, fixture.now + HOUR));

    assertThat(fixture.status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldTakeSubscriptionsDatedNowWhenOneBeforeThemWasDatedAhead() {
    fixture
        .send(new SubscriptionUpdate(terms().cash(1_000).build(), fixture.now + HOUR))
        .restart()
        .send(terms().cash(2_000));
    assertThat(fixture.last().capital()).isEqualTo(2_000);
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);

    fixture.send(new Unsubscription(ANN, fixture.now + HOUR)).send(terms().cash(3_000));
    assertThat(fixture.account().cash()).isEqualTo(3_000);

    fixture
        .send(new SubscriptionUpdate(terms().build(), fixture.now + HOUR))
        .send(new Unsubscription(ANN, fixture.later()));
    assertThat(fixture.accounts).isEmpty();
    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldTakeMarketDatedNowWhenOneBeforeItWasDatedAhead() {
    fixture
        .send(new MarketUpdate(BookFixture.market("A"), fixture.now + HOUR))
        .send(BookFixture.market("A", "B"));

    assertThat(fixture.book.quotes("m").prices()).hasSize(2);
  }

  @Test
  void shouldSolveAndGiveTheAgeWhenOldPricesAreReplayed() {
    BookFixture replay = new BookFixture().send(BookFixture.market("A", "B", "C"));
    replay
        .send(snapshot(10, replay.now - 730 * DAY))
        .send(terms().account(Account.of(10_000, new Holding("A", 10, null))));

    assertThat(replay.status()).isEqualTo(Status.OPTIMAL);
    assertThat(replay.last().warnings())
        .singleElement()
        .asString()
        .contains("730 days old by the clock");
  }

  @Test
  void shouldPublishNothingWhenPricesOnlyAge() {
    fixture.send(terms().cash(10_000)).pass(DAY).restart().send(terms());

    assertThat(fixture.allocations).hasSize(1);
  }
}
