package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.HOUR;
import static io.rebalancer.book.OrderFixture.account;
import static io.rebalancer.book.OrderFixture.end;
import static io.rebalancer.book.OrderFixture.fill;
import static io.rebalancer.book.OrderFixture.fillAll;
import static io.rebalancer.book.OrderFixture.fillOf;
import static io.rebalancer.book.OrderFixture.lastBatch;
import static io.rebalancer.book.OrderFixture.order;
import static io.rebalancer.book.OrderFixture.pause;
import static io.rebalancer.book.OrderFixture.rejectAll;
import static io.rebalancer.book.OrderFixture.terms;
import static io.rebalancer.model.Policy.Orders.AUTO;
import static io.rebalancer.model.Policy.Orders.OFF;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.book.event.Cancellation;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.MarketDeletion;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.order.DecisionCause.CauseType;
import io.rebalancer.book.order.OpenOrderFigures;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Solver;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One batch of orders at a time, from the allocation to the last report. */
class OrdersTest {
  private final BookFixture book = BookFixture.open();

  @AfterEach
  void assertNoFailure() {
    assertThat(book.failures).isEmpty();
  }

  private long open() {
    return book.book.openOrders().count();
  }

  @Test
  void shouldSendNothingByDefault() {
    assertThat(book.send(account(OFF)).last().trades()).isNotEmpty();
    assertThat(book.batches).isEmpty();
    assertThat(book.store.keySet()).noneMatch(key -> key.startsWith("o/") || key.startsWith("p/"));
  }

  @Test
  void shouldSendTradesOfAllocationWithSalesFirstAndThenHold() {
    book.send(terms(AUTO).account(Account.of(1_000, new Holding("C", 180, 50.0))));

    OrderBatch batch = lastBatch(book);
    assertThat(book.allocations)
        .extracting(Allocation::status)
        .containsExactly(Status.OPTIMAL, Status.HOLD);
    assertThat(batch.orders())
        .extracting(
            each -> tuple(each.symbol(), each.side(), each.shares().doubleValue(), each.sequence()))
        .containsExactlyElementsOf(
            book.allocations.get(0).trades().stream()
                .map(each -> tuple(each.symbol(), each.side(), each.shares(), 1L))
                .toList());
    assertThat(batch.orders())
        .extracting(Order::side)
        .containsExactly(Side.SELL, Side.BUY, Side.BUY);
    assertThat(batch.orders()).extracting(Order::referencePrice).containsExactly(50.0, 10.0, 20.0);
    assertThat(batch.orders())
        .extracting(Order::orderId)
        .doesNotHaveDuplicates()
        .allMatch(id -> id.matches("[A-Za-z][A-Za-z0-9]{19}"));
    assertThat(batch.cause().type()).isEqualTo(CauseType.SUBSCRIPTION);
    assertThat(book.book.openOrders()).isEqualTo(new OpenOrderFigures(3, book.now));
  }

  @Test
  void shouldSendNoOtherBatchWhileOneIsOpenWhateverHappens() {
    book.send(account(AUTO))
        .prices(12, 17, 50)
        .send(BookFixture.cash("deposit", "5000", book.later()));
    book.restart().pass(100 * HOUR).prices(13, 17, 50).send(account(AUTO)).send(terms(OFF));

    assertThat(book.batches).hasSize(1);
    assertThat(book.status()).isEqualTo(Status.HOLD);
    assertThat(book.message()).contains("orders of allocation 1");
    assertThat(open()).isEqualTo(3);
  }

  @Test
  void shouldSolveAfreshOnceAllAreFilled() {
    book.send(account(AUTO));
    fillAll(book);

    assertThat(book.outcomes)
        .extracting(OrderOutcome::state)
        .containsOnly(OrderState.FILLED)
        .hasSize(3);
    assertThat(book.status()).isEqualTo(Status.OPTIMAL);
    assertThat(book.batches).hasSize(1);
    assertThat(book.errors()).isEmpty();
    assertThat(book.store).doesNotContainKey("o/ann");

    book.prices(16, 20, 50);
    assertThat(book.batches).hasSize(2);
    assertThat(lastBatch(book).cause().type()).isEqualTo(CauseType.PRICES);
    assertThat(lastBatch(book).cause().offset()).isEqualTo(book.offset);
  }

  @Test
  void shouldWaitForFillsThatItsEndHasOvertaken() {
    book.send(account(AUTO));
    Order first = order(book, "A");
    end(book, order(book, "B"), 0);
    end(book, order(book, "C"), 0);
    end(book, first, 200);
    Fill part = fillOf(first, "part", 100, book.later());
    book.send(part).restart().send(part);
    assertThat(open()).isEqualTo(1);

    book.send(fillOf(first, "rest", 100, book.later()));
    assertThat(book.outcomes.get(2))
        .isEqualTo(
            new OrderOutcome(ANN, 1, first.orderId(), OrderState.ENDED, "expired", book.now));
    assertThat(order(book, "A").shares().doubleValue())
        .isEqualTo(first.shares().doubleValue() - 200);
    assertThat(lastBatch(book).cause().activityId()).isEqualTo("rest");
  }

  @Test
  void shouldLetLaterEndReplaceOneWhoseFillsNeverCome() {
    book.send(account(AUTO));
    end(book, order(book, "A"), 200);
    book.send(
        new OrderEnd(
            "older", ANN, order(book, "A").orderId(), BigDecimal.ZERO, null, book.now - 1));
    assertThat(open()).isEqualTo(3);

    end(book, order(book, "A"), 0);
    assertThat(open()).isEqualTo(2);
  }

  @Test
  void shouldBookAndReportOverfillLateFillAndWrongSymbol() {
    book.send(account(AUTO));
    Order small = order(book, "C");
    fill(book, small, small.shares().doubleValue() + 1);
    fill(book, small, 2);
    book.send(
        BookFixture.fill("other", Side.BUY, "C", 600, 1, book.later())
            .withOrderId(order(book, "A").orderId()));

    assertThat(book.account().holdings().get(0).shares())
        .isEqualTo(small.shares().doubleValue() + 603);
    assertThat(book.errors())
        .satisfiesExactly(
            error -> assertThat(error).contains("is overfilled"),
            error -> assertThat(error).contains("has ended"),
            error -> assertThat(error).contains("is to BUY A"));
    assertThat(open()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "7",
        "\"ABCDEFGHIJ0123456789\"",
        "{\"id\": 1}",
        "[]",
        "null",
        "true",
        "\"\\ud800\""
      })
  void shouldIgnoreOrderIdThatItDidNotIssue(String id) {
    String json =
        "{\"activityId\": \"f\", \"investorId\": \"ann\", \"type\": \"FILL\", \"symbol\": \"A\", \"side\": \"BUY\", \"shares\": 1000, \"price\": 10, \"orderId\": %s}";
    book.send(account(AUTO))
        .send(ActivityJson.readEvent(json.formatted(id).getBytes(UTF_8), book.later(), book.now));

    assertThat(book.account().cash()).isZero();
    assertThat(book.errors()).isEmpty();
    assertThat(open()).isEqualTo(3);
  }

  @Test
  void shouldReportAnEndThatStatesMoreThanWasOrdered() {
    book.send(account(AUTO));
    end(book, order(book, "A"), 1e9);

    assertThat(book.errors()).singleElement().asString().contains("It stays open");
    assertThat(open()).isEqualTo(3);
  }

  @Test
  void shouldReportEndOfUnknownOrderButNotRepeatedEnd() {
    book.send(account(AUTO));
    end(book, order(book, "A"), 0);
    end(book, order(book, "A"), 0);
    book.send(new OrderEnd("e", ANN, "theirs", BigDecimal.ZERO, null, book.now));

    assertThat(book.outcomes).hasSize(1);
    assertThat(book.errors()).containsExactly("activity e: the service issued no order theirs");
  }

  @Test
  void shouldCountCancelledAndCorrectedFillsAsTheAccountDoes() {
    book.send(account(AUTO));
    Order first = order(book, "A");
    double whole = first.shares().doubleValue();
    book.send(fillOf(first, "bust", whole - 10, book.later()))
        .send(new Cancellation("c", ANN, "bust", book.later()));
    book.send(fillOf(first, "wrong", whole - 10, book.later()));
    book.send(
        new Correction(
            BookFixture.fill("right", Side.BUY, "A", whole - 20, 10, book.later()), "wrong", true));
    fill(book, first, 10);
    assertThat(book.outcomes).isEmpty();

    fill(book, first, 10);
    assertThat(book.outcomes).extracting(OrderOutcome::state).containsExactly(OrderState.FILLED);
    assertThat(book.errors()).isEmpty();
  }

  @Test
  void shouldNotCountFillThatTheAccountRefuses() {
    book.send(terms(AUTO).account(Account.of(0, new Holding("C", 200, 50.0))));
    Order sale = order(book, "C");
    book.send(account(AUTO));
    fill(book, sale, sale.shares().doubleValue());

    assertThat(book.errors()).hasSize(1);
    assertThat(book.outcomes).isEmpty();
  }

  @Test
  void shouldBookFillThatSlowClockDatedBeforeAccountOfItsOrder() {
    book.send(account(AUTO));
    Order first = order(book, "A");
    book.send(fillOf(first, "early", first.shares().doubleValue(), book.now - 900));

    assertThat(book.account().holdings())
        .extracting(Holding::shares)
        .containsExactly(first.shares().doubleValue());
    assertThat(book.errors()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldDateCorrectionAndLateFillNoEarlierThanTheirOrder(boolean namesOrder) {
    book.send(account(AUTO));
    long early = book.now - 900;
    Order first = order(book, "A");
    Order second = order(book, "B");
    double whole = first.shares().doubleValue();
    book.send(fillOf(first, "early", whole, early));
    rejectAll(book);
    book.send(
        new Correction(
            fillOf(first, "again", whole, early).withOrderId(namesOrder ? first.orderId() : null),
            "early",
            true));
    book.send(fillOf(second, "late", 10, early));

    assertThat(book.account().holdings()).extracting(Holding::shares).containsExactly(whole, 10.0);
    assertThat(book.errors()).singleElement().asString().contains("activity late", "has ended");
  }

  @Test
  void shouldNotSplitFillThatSlowClockDatedBeforeSplitOfItsOrder() {
    long splitAt = book.now + 60_000;
    book.send(BookFixture.split("A", 2, 5, splitAt)).send(account(AUTO));
    book.pass(splitAt - book.now);
    Order first = order(book, "A");
    book.send(fillOf(first, "early", first.shares().doubleValue(), splitAt - 200));

    assertThat(book.account().holdings())
        .extracting(Holding::shares)
        .containsExactly(first.shares().doubleValue());
  }

  @Test
  void shouldLetTraderReplaceEndThatIsDatedAhead() {
    book.send(account(AUTO));
    book.send(
            new OrderEnd(
                "ahead",
                ANN,
                order(book, "A").orderId(),
                BigDecimal.TEN,
                null,
                book.now + HOUR / 2))
        .later();
    end(book, order(book, "A"), 0);
    assertThat(open()).isEqualTo(2);
  }

  @Test
  void shouldWaitWhenOneShareStaysUnfilledWhileOthersFill() {
    book.send(account(AUTO));
    for (int batch = 1; batch <= 2; batch++) {
      assertThat(book.batches).hasSize(batch);
      fill(book, order(book, "B"), 10);
      end(book, order(book, "B"), 10);
      rejectAll(book);
    }
    assertThat(book.restart().drain().batches).hasSize(2);
    assertThat(book.book.orderStanding(ANN).hasOpenOrders()).isFalse();
    assertThat(book.book.orderStanding(ANN).failedBatches()).isOne();
    assertThat(book.pass(5_000).batches).hasSize(3);
    assertThat(book.book.orderStanding(ANN).openSince()).isEqualTo(book.batches.get(2).timestamp());
  }

  @Test
  void shouldKeepOpenOrdersOfInvestorWhoLeftUntilTheyEnd() {
    book.send(account(AUTO)).send(new Unsubscription(ANN, book.later())).restart();
    fill(book, order(book, "A"), order(book, "A").shares().doubleValue());
    end(book, order(book, "B"), 0);
    assertThat(open()).isEqualTo(1);

    assertThat(book.send(account(AUTO)).status()).isEqualTo(Status.HOLD);
    end(book, order(book, "C"), 0);
    assertThat(book.batches).hasSize(2);
  }

  @Test
  void shouldEndOrderOfSplitShareOnlyByItsEnd() {
    book.send(account(AUTO));
    Order first = order(book, "A");
    book.send(BookFixture.split("A", 2, 5, book.later()));
    fill(book, first, first.shares().doubleValue());
    fill(book, first, first.shares().doubleValue());
    assertThat(book.outcomes).isEmpty();

    end(book, first, 2 * first.shares().doubleValue());
    assertThat(book.outcomes).extracting(OrderOutcome::state).containsExactly(OrderState.FILLED);
    assertThat(book.errors()).isEmpty();
  }

  @Test
  void shouldTakeRoundedFractionAsFilled() {
    book.send(
            MarketJson.read(
                "{\"marketId\": \"m\", \"assets\": [{\"symbol\": \"A\", \"divisible\": true}]}"
                    .getBytes(UTF_8)))
        .tick("A", 7);
    book.send(account(AUTO).benchmark(Map.of("A", 0.5)));
    BigDecimal rounded = order(book, "A").shares().setScale(4, RoundingMode.DOWN);
    assertThat(rounded).isLessThan(order(book, "A").shares());

    fill(book, order(book, "A"), rounded.doubleValue());
    assertThat(book.outcomes).extracting(OrderOutcome::state).containsExactly(OrderState.FILLED);
  }

  @Test
  void shouldWaitLongerAfterEachBatchThatFillsNothing() {
    book.send(account(AUTO));
    for (long seconds : new long[] {5, 10, 20, 40, 80, 160, 320, 640, 1280, 2560, 3600, 3600}) {
      int sent = book.batches.size();
      rejectAll(book);
      assertThat(book.message()).contains("ended with nothing filled");
      book.restart().pass(seconds * 1000 - 1001).prices(10, 20, 50);
      assertThat(book.batches).hasSize(sent);
      assertThat(book.pass(1).batches).hasSize(sent + 1);
    }

    fill(book, order(book, "A"), 10);
    end(book, order(book, "A"), 10);
    rejectAll(book);
    assertThat(open()).isEqualTo(3);
    rejectAll(book);
    assertThat(book.pass(5_000).book.openOrders().count()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldWaitUntilEveryTradedPriceIsFreshByTheClock(boolean restarts) {
    book.pass(300_000).send(account(AUTO));
    assertThat(book.last().trades()).hasSize(3);
    assertThat(book.last().warnings())
        .anyMatch(
            warning ->
                warning.contains("A, B, C is older than the maxOrderPriceAgeSeconds of 300"));
    if (restarts) {
      book.restart().drain();
    }
    assertThat(book.tick("A", 10).tick("B", 20).batches).isEmpty();
    assertThat(book.allocations).hasSize(1);

    assertThat(book.tick("C", 50).batches).hasSize(1);
    assertThat(lastBatch(book).allocation().warnings()).isEmpty();
  }

  @Test
  void shouldMeasureAgeOfPriceThatIsDatedAheadFromItsArrival() {
    book.send(
        PriceUpdate.snapshot(Map.of("A", 10.0, "B", 20.0, "C", 50.0), book.later() + HOUR / 2));
    assertThat(book.pass(301_000).send(account(AUTO)).batches).isEmpty();
  }

  @Test
  void shouldWaitForFreshExchangeRate() {
    book.send(
        MarketJson.read(
            "{\"marketId\": \"m\", \"currency\": \"GBP\", \"assets\": [{\"symbol\": \"E\", \"currency\": \"EUR\"}]}"
                .getBytes(UTF_8)));
    book.tick("EUR/GBP", 0.8)
        .pass(300_000)
        .tick("E", 10)
        .send(account(AUTO).benchmark(Map.of("E", 0.5)));
    assertThat(book.batches).isEmpty();

    book.tick("EUR/GBP", 0.8);
    assertThat(order(book, "E").referencePrice()).isEqualTo(10);
    assertThat(order(book, "E").currency()).isEqualTo("EUR");
  }

  @Test
  void shouldSendNothingWhilePausedAndGoOnAfterResumeAndCrash() {
    pause(book, true);
    book.send(new MarketDeletion("m", book.later()))
        .send(BookFixture.market("A", "B", "C"))
        .restart()
        .send(account(AUTO));
    book.send(new MarketPause("m", false, "late", null, BookFixture.START));
    assertThat(book.batches).isEmpty();
    assertThat(book.last().warnings())
        .anyMatch(warning -> warning.contains("tess paused market m"));

    book.apply(new MarketPause("m", false, "tess", null, book.later())).restart().drain();
    assertThat(book.batches).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldLetPauseWinOverResumeOfSameMillisecond(boolean first) {
    book.send(new MarketPause("m", first, "tess", null, book.now))
        .send(new MarketPause("m", !first, "tom", null, book.now));
    assertThat(book.send(account(AUTO)).batches).isEmpty();
  }

  @Test
  void shouldSendOnResume() {
    pause(book, true);
    book.send(account(AUTO));
    pause(book, false);
    assertThat(book.batches).hasSize(1);
  }

  @Test
  void shouldSolveAfreshAfterCrashBetweenLastEndAndDecision() {
    book.send(account(AUTO)).send(terms(OFF));
    lastBatch(book)
        .orders()
        .forEach(
            each ->
                book.apply(
                    new OrderEnd("e", ANN, each.orderId(), BigDecimal.ZERO, null, book.now)));
    assertThat(book.restart().drain().last().trades()).hasSize(3);
  }

  @Test
  void shouldRefuseSubscriptionWhereOrdersCannotGo() {
    book.takesOrders = false;
    assertThat(book.send(account(AUTO)).allocations).isEmpty();
    assertThat(book.errors())
        .singleElement()
        .asString()
        .contains("policy.orders is AUTO, but must be OFF");
  }

  @Test
  void shouldStopAccountWhoseOpenOrdersCannotBeRead() {
    book.send(account(AUTO));
    book.store.put("o/ann", new byte[] {2, 'O'});
    book.restart().prices(11, 20, 50);

    assertThat(book.status()).isEqualTo(Status.UNKNOWN);
    assertThat(book.batches).hasSize(1);
    assertThat(book.failures)
        .singleElement()
        .asString()
        .contains("open orders of investor ann cannot be read");
    book.failures.clear();
  }

  @Test
  void shouldRecordProblemThatSolvesToSameLossWithItsFrozenAssets() {
    book.tick("C", 5_000).send(account(AUTO));
    Problem recorded = ProblemJson.read(ProblemJson.write(lastBatch(book).problem()));

    assertThat(recorded.frozen()).containsExactly("C");
    assertThat(new Solver().solve(recorded).figures().loss())
        .isEqualTo(book.allocations.get(0).figures().loss());
  }
}
