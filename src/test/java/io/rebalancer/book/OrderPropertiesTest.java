package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.OrderFixture.account;
import static io.rebalancer.book.OrderFixture.fillOf;
import static io.rebalancer.book.OrderFixture.pause;
import static io.rebalancer.book.OrderFixture.sequence;
import static io.rebalancer.model.Policy.Orders.APPROVE;
import static io.rebalancer.model.Policy.Orders.AUTO;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A broker that fills in part, rejects, repeats and reorders, against a book that keeps crashing.
 */
class OrderPropertiesTest {
  private final Map<String, Double> prices = new TreeMap<>(Map.of("A", 10.0, "B", 20.0, "C", 50.0));
  private final Map<String, Double> shares = new TreeMap<>();
  private final Map<String, Double> filledByOrder = new HashMap<>();

  /** Reports that the book has not had yet, and those that it has. */
  private final List<Event> unsent = new ArrayList<>();

  private final List<Event> sent = new ArrayList<>();
  private BookFixture book;
  private Random random;
  private double cash = 10_000;
  private int batchesSeen;
  private int ids;

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldSendOneBatchAtATimeAndKeepTheAccountExact(int seed) {
    random = new Random(seed);
    book =
        new BookFixture(
            new BookSettings(200_000, null, Duration.ofDays(7), seed % 2 == 0 ? 3 : 1_000));
    if (seed % 5 == 0) {
      book.keepingAllInHeap();
    }
    Policy.Orders mode = seed % 3 == 0 ? APPROVE : AUTO;
    book.send(BookFixture.market("A", "B", "C")).prices(10, 20, 50).send(account(mode));
    for (int i = 0; i < 400; i++) {
      act(mode);
      execute();
    }
    pause(book, true);
    execute();
    while (!unsent.isEmpty()) {
      book.send(unsent.remove(0));
    }

    assertThat(book.batches).hasSizeGreaterThan(2);
    assertThat(book.failures).isEmpty();
    assertThat(book.errors()).isEmpty();
    assertThat(book.book.openOrders().count()).isZero();
    assertThat(book.outcomes)
        .extracting(OrderOutcome::orderId)
        .containsExactlyInAnyOrderElementsOf(filledByOrder.keySet());
    shares.values().removeIf(count -> count == 0);
    assertThat(book.account().cash()).isEqualTo(cash);
    assertThat(
            book.account().holdings().stream()
                .collect(Collectors.toMap(Holding::symbol, Holding::shares)))
        .isEqualTo(shares);
    assertThat(book.batches).allSatisfy(batch -> batch.orders().forEach(this::assertEndedAsFilled));
  }

  private void assertEndedAsFilled(Order each) {
    OrderState expected =
        filledByOrder.get(each.orderId()) == each.shares().doubleValue()
            ? OrderState.FILLED
            : OrderState.ENDED;
    assertThat(book.outcomes)
        .filteredOn(outcome -> outcome.orderId().equals(each.orderId()))
        .extracting(OrderOutcome::state)
        .containsExactly(expected);
  }

  private void act(Policy.Orders mode) {
    int choice = random.nextInt(20);
    if (choice < 8 && !unsent.isEmpty()) {
      Event report = unsent.remove(random.nextInt(unsent.size()));
      sent.add(report);
      book.apply(report);
    } else if (choice == 8 && !sent.isEmpty()) {
      book.apply(sent.get(random.nextInt(sent.size())));
    } else if (choice == 9) {
      // In quarters, which doubles add exactly.
      prices.replaceAll(
          (symbol, price) ->
              Math.max(1, Math.rint(4 * price * (0.8 + 0.4 * random.nextDouble())) / 4));
      book.apply(PriceUpdate.snapshot(prices, book.later()));
    } else if (choice == 10) {
      int amount = 2 * random.nextInt(500) - 299;
      cash += amount;
      book.apply(BookFixture.cash("cash" + ++ids, Integer.toString(amount), book.later()));
    } else if (choice == 11) {
      book.restart();
    } else if (choice == 12 && mode == APPROVE) {
      book.apply(
          new Approval(
              "request" + ++ids, ANN, sequence(book) - random.nextInt(2), "tess", book.now));
    } else if (choice < 17) {
      book.book.step();
    } else {
      book.pass(3_000);
    }
  }

  /** The broker decides each new order's fate at once, but its reports take their time. */
  private void execute() {
    for (; batchesSeen < book.batches.size(); batchesSeen++) {
      assertThat(unsent)
          .as("fills that the book lacked when it sent a batch")
          .noneMatch(Fill.class::isInstance);
      assertThat(book.outcomes).as("ends before a batch").hasSize(filledByOrder.size());
      for (Order each : book.batches.get(batchesSeen).orders()) {
        execute(each);
      }
    }
  }

  private void execute(Order each) {
    double wanted = each.shares().doubleValue();
    int sign = each.side() == Side.BUY ? 1 : -1;
    assertThat(shares.getOrDefault(each.symbol(), 0.0) + sign * wanted).isNotNegative();
    double filled = 0;
    for (int parts = random.nextInt(4); parts > 0 && filled < wanted; parts--) {
      double part = random.nextBoolean() ? wanted - filled : 10;
      unsent.add(fillOf(each, "fill" + ++ids, part, book.later()));
      filled += part;
    }
    if (filled < wanted || random.nextBoolean()) {
      unsent.add(
          new OrderEnd(
              "end" + ++ids, ANN, each.orderId(), BigDecimal.valueOf(filled), null, book.later()));
    }
    assertThat(filledByOrder.put(each.orderId(), filled)).isNull();
    shares.merge(each.symbol(), sign * filled, Double::sum);
    cash -= sign * filled * each.referencePrice();
  }
}
