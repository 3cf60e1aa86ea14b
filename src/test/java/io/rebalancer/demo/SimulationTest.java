package io.rebalancer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Status;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/**
 * Runs the simulation against a book, with its output and the events each delayed by half a second.
 */
class SimulationTest {
  private static final long STEP = 500;
  private static final int CYCLE_SECONDS = 90;
  private static final List<String> TRADERS =
      List.of("starter", "saver", "retiree", "pension", "tracker", "heir");

  private static final List<String> AWAITING_APPROVAL =
      List.of("trust", "doctor", "school", "founder", "teacher");

  private final List<Event> inTransit = new ArrayList<>();
  private final List<Event> sent = new ArrayList<>();
  private final List<Allocation> published = new ArrayList<>();
  private final Map<String, Allocation> newest = new HashMap<>();
  private final List<String> errors = new ArrayList<>();
  private long now = Instant.parse("2026-03-02T09:00:00Z").toEpochMilli();
  private final List<Order> orders = new ArrayList<>();
  private final List<OrderOutcome> outcomes = new ArrayList<>();

  /** The book's output that the simulation has yet to read. */
  private final List<Consumer<Simulation>> unread = new ArrayList<>();

  private final Book book =
      new Book(
          BookSettings.repeatable(200_000),
          () -> Instant.ofEpochMilli(now),
          new BookOutput() {
            @Override
            public void allocation(Allocation allocation, long dueSince) {
              published.add(allocation);
              newest.put(allocation.investorId(), allocation);
              unread.add(reader -> reader.accept(allocation.investorId(), allocation));
            }

            @Override
            public void unsubscribed(String investorId) {
              unread.add(reader -> reader.accept(investorId, null));
            }

            @Override
            public void ordersSent(OrderBatch batch) {
              orders.addAll(batch.orders());
              batch.orders().forEach(order -> unread.add(reader -> reader.accept(order, now)));
            }

            @Override
            public void orderEnded(OrderOutcome outcome) {
              outcomes.add(outcome);
            }

            @Override
            public void rejected(SourceRecord source, String error) {
              errors.add(error);
            }

            @Override
            public void failed(String investorId, Throwable cause) {
              errors.add(cause.toString());
            }
          });

  private Simulation start() {
    Simulation simulation = new Simulation(inTransit::add, news -> {});
    simulation.start(now);
    // As the demo does, it reads the orders of earlier runs but not their allocations.
    unread.clear();
    orders.forEach(order -> simulation.accept(order, now));
    return simulation;
  }

  private void run(Simulation simulation, int seconds, boolean pricesMove) {
    for (long end = now + 1_000L * seconds; now < end; now += STEP) {
      List<Event> arriving = List.copyOf(inTransit);
      inTransit.clear();
      if (pricesMove) {
        simulation.advance(now);
      } else {
        simulation.fill(now);
      }
      unread.forEach(output -> output.accept(simulation));
      unread.clear();
      sent.addAll(arriving);
      arriving.forEach(book::apply);
      book.drain();
    }
  }

  private void assertSettled() {
    assertThat(errors).isEmpty();
    assertThat(newest.get("optimist").status()).isEqualTo(Status.INFEASIBLE);
    assertThat(outcomes).hasSameSizeAs(orders);
    assertThat(newest.values())
        .filteredOn(each -> TRADERS.contains(each.investorId()))
        .hasSize(6)
        .allSatisfy(
            each -> {
              assertThat(each.status()).isIn(Status.OPTIMAL, Status.HOLD);
              assertThat(each.trades()).isEmpty();
              assertThat(each.positions()).hasSizeGreaterThan(1);
              assertThat(each.figures().cash()).isNotNegative();
            });
  }

  @Test
  void shouldSettleInPartsWhenPricesStandStill() {
    run(start(), 40, false);

    assertSettled();
    assertThat(fills("starter")).hasSizeGreaterThan(newest.get("starter").positions().size());
  }

  private List<Fill> fills(String investorId) {
    return sent.stream()
        .filter(event -> event instanceof Fill && investorId.equals(event.investorId()))
        .map(Fill.class::cast)
        .toList();
  }

  @Test
  void shouldEndEveryOrderByItsFillsOrNowAndThenByAnExpiry() {
    Simulation simulation = start();
    run(simulation, 4 * CYCLE_SECONDS, true);
    run(simulation, 20, false);

    assertSettled();
    assertThat(outcomes).extracting(OrderOutcome::reason).containsOnly(null, "expired");
    assertThat(sent)
        .filteredOn(Fill.class::isInstance)
        .hasSizeGreaterThan(20)
        .allMatch(fill -> ((Fill) fill).orderId() != null);
  }

  @Test
  void shouldTradeTheTrustOnlyOnceItIsApproved() {
    Simulation simulation = start();
    run(simulation, 10, false);
    assertThat(fills("trust")).isEmpty();

    book.apply(new Approval("click", "trust", newest.get("trust").stamp().sequence(), "you", now));
    run(simulation, 20, false);

    assertThat(errors).isEmpty();
    assertThat(fills("trust")).extracting(Fill::side).contains(Side.SELL, Side.BUY);
    assertThat(outcomes).hasSameSizeAs(orders);
  }

  @Test
  void shouldShowFollowersThatHoldAwaitApprovalOrNeedAPerson() {
    Simulation simulation = start();
    run(simulation, 10, false);
    assertThat(newest.get("baker").status()).isEqualTo(Status.OPTIMAL);
    assertThat(newest.get("baker").trades()).isEmpty();
    assertThat(newest.get("newcomer").diagnosis().message()).contains("MOSS");

    for (String id : AWAITING_APPROVAL) {
      assertThat(newest.get(id).status()).as(id).isEqualTo(Status.OPTIMAL);
      assertThat(fills(id)).as(id).isEmpty();
      book.apply(new Approval(id, id, newest.get(id).stamp().sequence(), "you", now));
    }
    run(simulation, 20, false);

    assertThat(errors).isEmpty();
    assertThat(AWAITING_APPROVAL).allSatisfy(id -> assertThat(fills(id)).isNotEmpty());
  }

  @Test
  void shouldEndTheOrdersThatAnEarlierRunLeftOpen() {
    run(start(), 1, false);
    List<Order> leftOpen = List.copyOf(orders);
    assertThat(leftOpen).isNotEmpty();

    run(start(), 60, false);

    assertSettled();
    assertNoneFilled(leftOpen);
  }

  @Test
  void shouldEndOrdersThatAnEarlierAccountSendsAfterTheStart() {
    run(start(), 20, false);
    Simulation second = start();
    List<Event> delayed = List.copyOf(inTransit);
    inTransit.clear();
    int before = orders.size();
    book.apply(new CashMovement("gift", "saver", BigDecimal.valueOf(5_000), now - 1));
    run(second, 10, false);
    List<Order> late = List.copyOf(orders.subList(before, orders.size()));
    assertThat(late).isNotEmpty();

    inTransit.addAll(delayed);
    run(second, 60, false);

    assertSettled();
    assertNoneFilled(late);
  }

  private void assertNoneFilled(List<Order> stale) {
    for (Order order : stale) {
      assertThat(fills(order.investorId()))
          .noneMatch(fill -> order.orderId().equals(fill.orderId()));
    }
  }

  /** Eight cycles of the script, in which each piece of news comes and goes. */
  @Test
  void shouldStayInvestedAndMostlyHoldWithFewOrdersAndNoRoundTrips() {
    Simulation simulation = start();
    run(simulation, 10, true);
    Map<String, Integer> secondsHeld = new HashMap<>();
    for (int second = 0; second < 8 * CYCLE_SECONDS; second++) {
      run(simulation, 1, true);
      for (String id : TRADERS) {
        Allocation allocation = newest.get(id);
        // While orders are open, the allocation shows the account on its way, not the target.
        if (!hasOpenOrders(id)) {
          secondsHeld.merge(id, allocation.trades().isEmpty() ? 1 : 0, Integer::sum);
          assertThat(allocation.figures().cash() / allocation.capital())
              .as(id)
              .isBetween(0.0, 0.03);
        }
      }
    }

    assertThat(errors).isEmpty();
    for (String id : TRADERS) {
      assertThat(secondsHeld.get(id)).as(id).isGreaterThan(8 * CYCLE_SECONDS * 9 / 10);
      assertThat(fills(id)).as(id).hasSizeBetween(1, 8 * 4);
      assertNoRoundTrip(fills(id));
    }
    assertThat(published).anyMatch(each -> !each.tolerated().isEmpty());
  }

  private boolean hasOpenOrders(String id) {
    return orders.stream().filter(order -> order.investorId().equals(id)).count()
        > outcomes.stream().filter(outcome -> outcome.investorId().equals(id)).count();
  }

  /** Within a minute, only news that moves its price may reverse a trade. */
  private static void assertNoRoundTrip(List<Fill> fills) {
    Map<String, Fill> last = new HashMap<>();
    for (Fill fill : fills) {
      Fill before = last.put(fill.symbol(), fill);
      if (before != null
          && before.side() != fill.side()
          && fill.timestamp() - before.timestamp() < 60_000) {
        double move = fill.price().doubleValue() / before.price().doubleValue() - 1;
        assertThat(Math.abs(move)).as("%s after %s", fill, before).isGreaterThan(0.1);
      }
    }
  }

  @Test
  void shouldOnlyBuyWithADepositAndRaiseAWithdrawalBeforeItIsPaid() {
    run(start(), CYCLE_SECONDS, true);

    assertThat(fills("saver")).extracting(Fill::side).containsOnly(Side.BUY);
    assertThat(value(fills("saver"))).isCloseTo(5_000, withinPercentage(5));
    assertThat(fills("retiree")).extracting(Fill::side).containsOnly(Side.SELL);
    // The withdrawal is 10,000, and the account opens with 2,500 in cash.
    assertThat(value(fills("retiree"))).isBetween(7_500.0, 12_500.0);
    assertThat(sent)
        .filteredOn(event -> "retiree".equals(event.investorId()))
        .last()
        .isInstanceOf(CashMovement.class);
  }

  private static double value(List<Fill> fills) {
    return fills.stream()
        .mapToDouble(fill -> fill.shares().multiply(fill.price()).doubleValue())
        .sum();
  }

  @Test
  void shouldReopenTheRetireesAccountBeforeItRunsDry() {
    Simulation retireeAlone =
        new Simulation(
            event -> {
              if (event.investorId() == null || event.investorId().equals("retiree")) {
                inTransit.add(event);
              }
            },
            news -> {});
    retireeAlone.start(now);
    run(retireeAlone, 21 * CYCLE_SECONDS, true);

    assertThat(errors).isEmpty();
    assertThat(newest.get("retiree").capital()).isCloseTo(490_000, withinPercentage(10));
  }

  @Test
  void shouldSettleAgainWhenRunSecondTimeOnSameBook() {
    run(start(), CYCLE_SECONDS, true);
    assertThat(printed()).anyMatch(line -> line.endsWith("[KITE is suspect]"));

    Simulation second = start();
    run(second, 10, true);
    run(second, 40, false);

    assertSettled();
    assertThat(newest.get("saver").capital()).isCloseTo(120_000, withinPercentage(2));
    // A second sale of JUNO needs the year's tax budget to start again too.
    assertThat(fills("heir")).filteredOn(fill -> fill.symbol().equals("JUNO")).hasSize(2);
  }

  @Test
  void shouldSellTheHeirsDearestLotFirstAndStayWithinTheBudgetForGains() {
    run(start(), 10, false);

    Allocation first =
        published.stream()
            .filter(each -> each.investorId().equals("heir") && !each.trades().isEmpty())
            .findFirst()
            .orElseThrow();
    assertThat(first.trades().get(0).taxLots())
        .extracting(SoldLot::id)
        .containsExactly("bonus", "gift");
    assertThat(fills("heir").get(0).taxLots())
        .extracting(Fill.NamedLot::id)
        .containsExactly("bonus", "gift");
    assertThat(first.figures().realisedGain()).isBetween(30_000.0, 32_000.0);
  }

  @Test
  void shouldPrintTheReasonOnceWhenAnAccountStartsToTrade() {
    run(start(), 10, false);

    assertThat(String.join("\n", printed()))
        .containsPattern(
            "starter  #1   OPTIMAL    buy \\d+ HOME, buy \\d+ WORLD and 1 more \\([\\d.]+ ms\\)\n  Trading pays: ")
        .contains("starter  #2   HOLD       Waiting for the orders of allocation 1")
        .contains("pension  #1   OPTIMAL    holds 10 positions, since no trade pays enough");
    assertThat(printed())
        .filteredOn(line -> line.contains("until you approve it"))
        .hasSameSizeAs(AWAITING_APPROVAL);
    assertThat(printed())
        .filteredOn(line -> line.startsWith("  Trading pays"))
        .as("starter, heir and those that await approval")
        .hasSize(2 + AWAITING_APPROVAL.size());
  }

  private List<String> printed() {
    List<String> lines = new ArrayList<>();
    published.forEach(new AllocationPrinter(lines::add)::print);
    return lines;
  }
}
