package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.fill;
import static io.rebalancer.book.BookFixture.split;
import static io.rebalancer.book.BookFixture.terms;
import static io.rebalancer.model.Side.BUY;
import static io.rebalancer.model.Side.SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Solver;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
  private static final Account HOLDER = Account.of(1_000, new Holding("C", 100, 40.0));

  private final BookFixture fixture = BookFixture.open();

  @Test
  void shouldChangeSharesBasisAndPriceInOneStepWhenSplitComes() {
    fixture.send(BookFixture.always().account(HOLDER)).send(split("C", 4, 12.5, fixture.later()));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("C", 400, 10.0));
    assertThat(fixture.allocations)
        .extracting(Allocation::capital)
        .containsExactly(6_000.0, 6_000.0);
    assertThat(fixture.last().warnings()).isEmpty();
    assertThat(fixture.last().stamp().accountVersion()).isEqualTo(2);
  }

  @Test
  void shouldScaleWarmStartWhenSplitComesEvenAcrossRestart() {
    List<double[]> starts = new ArrayList<>();
    BookFixture watched =
        new BookFixture(
            BookSettings.repeatable(200_000),
            (problem, effort) -> {
              starts.add(problem.previous());
              return new Solver().solve(problem, effort);
            });
    watched.send(BookFixture.market("A", "B", "C")).prices(10, 20, 50).send(terms().cash(50_000));
    Map<String, Double> before = watched.last().shares();

    watched.apply(split("C", 4, 12.5, watched.later())).restart().drain();

    assertThat(starts.get(1))
        .containsExactly(before.get("A"), before.get("B"), 4 * before.get("C"));
  }

  @Test
  void shouldApplyOnceWhenSplitIsSentTwice() {
    PriceUpdate split = split("C", 4, 12.5, fixture.send(terms().account(HOLDER)).later());
    fixture.send(split).tick("C", 13).restart().send(split);

    assertThat(fixture.account().holdings()).containsExactly(new Holding("C", 400, 10.0));
    assertThat(fixture.quote("C").price()).isEqualTo(13);
    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldRefuseOtherRatioWhenSplitIsKnown() {
    long time = fixture.send(terms().account(HOLDER)).later();
    fixture.send(split("C", 4, 12.5, time)).send(split("C", 2, 25, time));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("C", 400, 10.0));
    assertThat(fixture.errors()).singleElement().asString().contains("split of C", "one of 4");
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 10, 0.1})
  void shouldTrustNewestPriceWhenSplitComesAfterIt(double ratio) {
    long time = fixture.send(terms().account(HOLDER)).later();
    fixture.tick("C", 52 / ratio).send(split("C", ratio, 50 / ratio, time));

    assertThat(fixture.quote("C").state()).isEqualTo(MarketQuotes.State.GOOD);
    assertThat(fixture.last().capital()).isCloseTo(6_200, within(1e-9));
  }

  @Test
  void shouldAdjustOnlyWhatIsDatedBeforeWhenFillsComeAroundSplit() {
    long before = fixture.send(terms().account(HOLDER)).later();
    long time = fixture.later();
    fixture.send(fill("new shares", SELL, "C", 400, 12, fixture.later()));
    fixture.send(split("C", 4, 12.5, time));
    fixture.send(fill("old shares", BUY, "C", 100, 48, before));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("C", 400, 11.0));
    assertThat(fixture.account().cash()).isEqualTo(1_000);
  }

  @Test
  void shouldGoByAccountAsOfWhenAccountComesAfterSplit() {
    long time = fixture.later();
    fixture.send(split("C", 4, 12.5, time));

    fixture.send(
        terms().account(new Account(0, HOLDER.holdings(), Instant.ofEpochMilli(time - 1))));
    assertThat(fixture.account().holdings()).containsExactly(new Holding("C", 400, 10.0));

    fixture.send(terms().account(new Account(0, HOLDER.holdings(), Instant.ofEpochMilli(time))));
    assertThat(fixture.account().holdings()).isEqualTo(HOLDER.holdings());
  }

  @Test
  void shouldKeepPriceAfterSplitWhenOlderPriceComesLate() {
    long before = fixture.later();
    fixture
        .send(split("C", 4, 12.5, fixture.later()))
        .send(PriceUpdate.of(new Tick("C", 51, before)));

    assertThat(fixture.quote("C").price()).isEqualTo(12.5);
  }

  @Test
  void shouldGiveWholeSharesWhenRatioIsOneThird() {
    fixture.send(terms().account(Account.of(0, new Holding("A", 300, 10.0))));
    fixture.send(split("A", 1.0 / 3, 30, fixture.later()));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", 100, 30.0));
  }

  @Test
  void shouldStillApplyWhenFillBeforeSplitIsForgotten() {
    fixture.send(terms().cash(1_000)).send(fill("f", BUY, "A", 10, 10, fixture.later()));
    long time = fixture.later();
    fixture.pass(8 * BookFixture.DAY).send(split("A", 2, 5, time));

    assertThat(fixture.account().holdings()).containsExactly(new Holding("A", 20, 5.0));
  }

  @Test
  void shouldIgnoreSplitWhenEveryMarketRefusesItsCurrency() {
    fixture.send(terms().account(HOLDER));
    fixture.send(
        PriceUpdate.of(new Tick("C", 1_250, fixture.later(), "GBp", false, new BigDecimal(4))));

    assertThat(fixture.account().holdings()).isEqualTo(HOLDER.holdings());
    assertThat(fixture.quote("C").price()).isEqualTo(50);
  }

  @Test
  void shouldStopOneInvestorOnlyWhenSplitTakesHoldingOutOfRange() {
    fixture.send(terms().account(Account.of(0, new Holding("A", 1e15, 10.0))).targetReturn(0.0));
    fixture.send(
        terms("bob", "m")
            .cash(5_000)
            .targetReturn(0.0)
            .policy(new Policy(Policy.Publish.ALWAYS, null, 0)));
    fixture.allocations.clear();
    fixture.send(split("A", 1e5, 1e-4, fixture.later())).restart().drain();

    assertThat(fixture.allocations)
        .extracting(Allocation::investorId, Allocation::status)
        .containsExactly(tuple(BookFixture.ANN, Status.UNKNOWN), tuple("bob", Status.OPTIMAL));
  }

  @ParameterizedTest
  @CsvSource({
    "0.333333, 300, 100",
    "0.3333333333, 300, 100",
    "0.666667, 300, 200",
    "1.33333, 300, 400",
    "0.00666667, 300, 2",
    "0.033333, 300, 10",
    "0.0333, 300, 10",
    "0.066667, 300, 20",
    "0.016667, 600, 10",
    "0.14286, 700, 100",
    "0.6667, 300, 200",
    "1.3333, 300, 400",
    "0.333, 1000, 333",
    "1.053, 1000, 1053",
    "0.4762, 10000, 4762",
    "0.0125, 800, 10",
    "1.000001, 1000000, 1000001",
    "1.023456, 1000000, 1023456"
  })
  void shouldTakeRepeatingDecimalForItsFraction(double ratio, double before, double after) {
    fixture.send(terms().account(Account.of(0, new Holding("A", before, 10.0))));
    fixture.send(split("A", ratio, 10 / ratio, fixture.later()));

    assertThat(fixture.account().holdings()).extracting(Holding::shares).containsExactly(after);
  }

  @Test
  void shouldCorrectPriceWhenSplitIsSentAgain() {
    long time = fixture.send(terms().account(HOLDER)).later();
    fixture.send(split("C", 4, 1_250, time)).send(split("C", 4, 12.75, time));

    assertThat(fixture.quote("C").state()).isEqualTo(MarketQuotes.State.GOOD);
    assertThat(fixture.last().capital()).isEqualTo(6_100);
  }

  /** The account and its first price each come before or after a split at time 0. */
  @ParameterizedTest
  @CsvSource({"-1, -1, 200", "-1, 1, 200", "1, -1, 100", "1, 1, 100", "0, -1, 100", "-1, 0, 200"})
  void shouldFixOmittedBasisAlikeWhenSplitComesFirstOrLast(int account, int price, double shares) {
    long time = BookFixture.START - 1_000;
    Account opening =
        new Account(0, List.of(new Holding("A", 100, null)), Instant.ofEpochMilli(time + account));
    BookFixture late = new BookFixture().send(BookFixture.market("A", "B", "C"));
    late.send(PriceUpdate.of(new Tick("A", price < 0 ? 20 : 10, time + price)));
    late.send(terms().account(opening)).restart().send(split("A", 2, 10, time));
    BookFixture early = new BookFixture().send(BookFixture.market("A", "B", "C"));
    early.send(split("A", 2, 10, time)).send(terms().account(opening));

    assertThat(late.account().holdings())
        .containsExactly(new Holding("A", shares, 10.0))
        .isEqualTo(early.account().holdings());
  }

  @ParameterizedTest
  @CsvSource({
    "2, 0.6667, 4.00",
    "2, 0.6666, 4.00",
    "2, 0.667, 4.00",
    "1, 0.3333, 2.00",
    "31, 10.33333, 62.00"
  })
  void shouldSellAllWhenBrokerRoundsWhatASplitLeft(double held, double sold, double cash) {
    fixture.send(terms().account(Account.of(0, new Holding("A", held, 10.0))));
    fixture
        .send(split("A", 0.333333, 30, fixture.later()))
        .send(fill("s", SELL, "A", sold, 6, fixture.later()));

    assertThat(fixture.rejections).isEmpty();
    assertThat(fixture.account().holdings()).isEmpty();
    assertThat(fixture.account().cash()).isEqualTo(cash);
  }
}
