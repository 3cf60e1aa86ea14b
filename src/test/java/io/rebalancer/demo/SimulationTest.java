package io.rebalancer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Runs the simulation against a book, with allocations and events each delayed by half a second.
 */
class SimulationTest {
  private static final long STEP = 500;
  private static final int CYCLE_SECONDS = 90;
  private static final List<String> TRADERS =
      List.of("starter", "saver", "retiree", "pension", "tracker", "heir");

  private final List<Event> inTransit = new ArrayList<>();
  private final List<Event> sent = new ArrayList<>();
  private final List<Allocation> published = new ArrayList<>();
  private final Map<String, Allocation> newest = new HashMap<>();
  private final List<String> errors = new ArrayList<>();
  private long now = Instant.parse("2026-03-02T09:00:00Z").toEpochMilli();
  private final List<Long> publishedAt = new ArrayList<>();
  private int delivered;
  private long allocationLag = STEP;

  private final Book book =
      new Book(
          BookSettings.repeatable(200_000),
          () -> Instant.ofEpochMilli(now),
          new BookOutput() {
            @Override
            public void allocation(Allocation allocation, long dueSince) {
              published.add(allocation);
              publishedAt.add(now);
              newest.put(allocation.investorId(), allocation);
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
      for (;
          delivered < published.size() && publishedAt.get(delivered) + allocationLag <= now;
          delivered++) {
        simulation.accept(published.get(delivered).investorId(), published.get(delivered), now);
      }
      sent.addAll(arriving);
      arriving.forEach(book::apply);
      book.drain();
    }
  }

  private void assertSettled() {
    assertThat(errors).isEmpty();
    assertThat(newest.get("optimist").status()).isEqualTo(Status.INFEASIBLE);
    assertThat(newest.values())
        .filteredOn(each -> !each.investorId().equals("optimist"))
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
  void shouldNeverFillPastTheTargetWhenAllocationsLagBehindFills() {
    allocationLag = 4_000;
    Map<List<String>, Long> held = new HashMap<>();
    for (DemoInvestors.Profile profile : DemoInvestors.all()) {
      for (Holding holding : profile.subscription().account().holdings()) {
        held.put(
            List.of(profile.subscription().investorId(), holding.symbol()),
            Math.round(holding.shares()));
      }
    }
    Simulation simulation =
        new Simulation(
            event -> {
              inTransit.add(event);
              if (event instanceof Fill fill) {
                List<String> holding = List.of(fill.investorId(), fill.symbol());
                int direction = fill.side() == Side.BUY ? 1 : -1;
                long after =
                    held.merge(holding, direction * fill.shares().longValueExact(), Long::sum);
                assertThat(direction * (target(fill) - after)).as("%s", fill).isNotNegative();
              }
            },
            news -> {});
    simulation.start(now);
    run(simulation, 150, true);

    assertThat(sent).filteredOn(Fill.class::isInstance).hasSizeGreaterThan(20);
  }

  /** The shares to hold, by the last allocation that has reached the broker. */
  private long target(Fill fill) {
    return published.subList(0, delivered).stream()
        .filter(each -> each.investorId().equals(fill.investorId()))
        .reduce((earlier, later) -> later)
        .orElseThrow()
        .positions()
        .stream()
        .filter(position -> position.symbol().equals(fill.symbol()))
        .mapToLong(position -> Math.round(position.shares()))
        .sum();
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
        secondsHeld.merge(id, allocation.trades().isEmpty() ? 1 : 0, Integer::sum);
        assertThat(allocation.figures().cash() / allocation.capital()).as(id).isBetween(0.0, 0.03);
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
    assertThat(first.figures().realisedGain()).isBetween(30_000.0, 32_000.0);
  }

  @Test
  void shouldPrintTheReasonOnceWhenAnAccountStartsToTrade() {
    run(start(), 10, false);

    assertThat(String.join("\n", printed()))
        .containsPattern(
            "starter  #1   OPTIMAL    buy \\d+ HOME, buy \\d+ WORLD and 1 more \\([\\d.]+ ms\\)\n  Trading pays: ")
        .contains("pension  #1   OPTIMAL    holds 10 positions, since no trade pays enough");
    assertThat(printed())
        .filteredOn(line -> line.startsWith("  "))
        .as("starter and heir")
        .hasSize(2);
  }

  private List<String> printed() {
    List<String> lines = new ArrayList<>();
    published.forEach(new AllocationPrinter(lines::add)::print);
    return lines;
  }
}
