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

  private final BookFixture rig = BookFixture.open();

  private static PriceUpdate snapshot(double a, long time) {
    return PriceUpdate.snapshot(Map.of("A", a, "B", 20.0, "C", 50.0), time);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldBuyOnceWhenAccountIsDatedAheadAndAdviceIsFollowed(boolean byAccountAsOf) {
    long ahead = rig.now + 2 * MINUTE;
    Account account =
        new Account(10_000, List.of(), byAccountAsOf ? Instant.ofEpochMilli(ahead) : null);
    rig.send(
        new SubscriptionUpdate(
            BookFixture.always().account(account).build(), byAccountAsOf ? rig.now : ahead));
    assertThat(rig.status()).isEqualTo(Status.HOLD);
    assertThat(rig.message()).contains("ahead of the clock");

    double bought = 0;
    for (int round = 0; round < 20; round++) {
      for (var trade : rig.restart().pass(10_000).last().trades()) {
        bought += trade.value();
        rig.execute(trade);
      }
    }

    assertThat(bought).isPositive().isEqualTo(10_000 - rig.account().cash());
    assertThat(rig.rejections).isEmpty();
  }

  @Test
  void shouldHoldUntilSplitWhenItIsDatedAhead() {
    rig.send(terms().cash(10_000)).send(BookFixture.split("C", 4, 12.5, rig.now + 10 * MINUTE));

    assertThat(rig.message()).contains("A split", "ahead of the clock");
    assertThat(rig.restart().pass(10 * MINUTE).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void shouldNotBookAgainWhatAFastClockDatedWhenAccountIsReplaced() {
    rig.send(terms().cash(10_000)).send(cash("d", "5000", rig.now + 2 * MINUTE));
    rig.send(terms().cash(15_000)).restart().send(cash("next", "1", rig.later()));

    assertThat(rig.account().cash()).isEqualTo(15_001);
    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
    assertThat(rig.send(rig.subscription().toBuilder()).account().cash()).isEqualTo(15_001);
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 400})
  void shouldTakePriceDatedNowWhenOneBeforeItWasDatedAhead(double wrong) {
    rig.send(BookFixture.always().cash(10_000))
        .prices(20, 20, 50)
        .send(snapshot(wrong, rig.now + HOUR));
    assertThat(rig.last().warnings())
        .anyMatch(warning -> warning.contains("60 minutes ahead of the clock"));

    rig.restart().prices(20, 20, 50);

    assertThat(rig.quote("A"))
        .isEqualTo(new MarketQuotes.Price("A", MarketQuotes.State.GOOD, 20, rig.now, null));
    assertThat(rig.last().stamp().asOf()).isEqualTo(Instant.ofEpochMilli(rig.now));
    assertThat(rig.last().warnings()).isEmpty();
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
    long sent = rig.later();
    rig.now += minutes * MINUTE;
    rig.apply(snapshot(25, sent + HOUR), sent).apply(snapshot(12, sent + 1_000), sent + 1_000);

    assertThat(rig.quote("A").price()).isEqualTo(12);
  }

  @Test
  void shouldGoByTimestampsWhenWholeFeedRunsAhead() {
    rig.send(BookFixture.always().cash(10_000));
    rig.send(snapshot(11, rig.later() + HOUR)).send(snapshot(12, rig.later() + HOUR));
    rig.send(snapshot(13, rig.later() + HOUR - MINUTE)).send(snapshot(14, rig.now - DAY));

    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);
    assertThat(rig.last().positions().get(0).price()).isEqualTo(12);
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
    rig.send(terms().cash(10_000).policy(new Policy(Policy.Publish.ON_CHANGE, null, 600)));
    rig.send(fill("f", Side.BUY, "A", 10, 10, rig.later())).send(snapshot(11, rig.now + HOUR));

    assertThat(rig.status()).isEqualTo(Status.HOLD);
  }

  @Test
  void shouldTakeSubscriptionsDatedNowWhenOneBeforeThemWasDatedAhead() {
    rig.send(new SubscriptionUpdate(terms().cash(1_000).build(), rig.now + HOUR))
        .restart()
        .send(terms().cash(2_000));
    assertThat(rig.last().capital()).isEqualTo(2_000);
    assertThat(rig.status()).isEqualTo(Status.OPTIMAL);

    rig.send(new Unsubscription(ANN, rig.now + HOUR)).send(terms().cash(3_000));
    assertThat(rig.account().cash()).isEqualTo(3_000);

    rig.send(new SubscriptionUpdate(terms().build(), rig.now + HOUR))
        .send(new Unsubscription(ANN, rig.later()));
    assertThat(rig.accounts).isEmpty();
    assertThat(rig.rejections).isEmpty();
  }

  @Test
  void shouldTakeMarketDatedNowWhenOneBeforeItWasDatedAhead() {
    rig.send(new MarketUpdate(BookFixture.market("A"), rig.now + HOUR))
        .send(BookFixture.market("A", "B"));

    assertThat(rig.book.quotes("m").prices()).hasSize(2);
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
    rig.send(terms().cash(10_000)).pass(DAY).restart().send(terms());

    assertThat(rig.allocations).hasSize(1);
  }
}
