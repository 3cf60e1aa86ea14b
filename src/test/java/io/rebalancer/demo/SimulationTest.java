package io.rebalancer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Position;
import io.rebalancer.model.Side;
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
        .hasSize(5)
        .allSatisfy(
            each -> {
              assertThat(each.status()).isEqualTo(Status.HOLD);
              assertThat(each.positions()).hasSizeGreaterThan(1);
              assertThat(each.figures().cash()).isNotNegative();
            });
  }

  @Test
  void shouldSettleInPartsWhenPricesStandStill() {
    run(start(), 40, false);

    assertSettled();
    assertThat(sent)
        .filteredOn(event -> event instanceof Fill fill && fill.investorId().equals("pension"))
        .hasSizeGreaterThan(newest.get("pension").positions().size());
  }

  @Test
  void shouldNeverFillPastTheTargetWhenAllocationsLagBehindFills() {
    allocationLag = 4_000;
    Map<List<String>, Long> held = new HashMap<>();
    Simulation simulation =
        new Simulation(
            event -> {
              inTransit.add(event);
              // All others start from cash.
              if (event instanceof Fill fill && !fill.investorId().equals("heir")) {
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

    assertThat(held).hasSizeGreaterThan(20);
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

  @Test
  void shouldHoldMostOfTheTimeWhenPricesKeepMoving() {
    Simulation simulation = start();
    run(simulation, 20, true);
    Map<String, Integer> secondsHeld = new HashMap<>();
    for (int second = 0; second < 300; second++) {
      run(simulation, 1, true);
      newest.forEach(
          (id, each) -> secondsHeld.merge(id, each.trades().isEmpty() ? 1 : 0, Integer::sum));
    }

    assertThat(errors).isEmpty();
    assertThat(secondsHeld)
        .allSatisfy((id, seconds) -> assertThat(seconds).as(id).isGreaterThan(200));
  }

  @Test
  void shouldTradeAndSettleWhenTheSaverPaysInOrTakesOut() {
    Simulation simulation = start();
    run(simulation, 70, true);
    assertThat(invested("saver")).isCloseTo(0.46 * 700_000, withinPercentage(20));

    run(simulation, 90, true);
    assertThat(invested("saver")).isCloseTo(0.46 * 400_000, withinPercentage(20));
  }

  private double invested(String investorId) {
    return newest.get(investorId).positions().stream().mapToDouble(Position::value).sum();
  }

  @Test
  void shouldSettleAgainWhenRunSecondTimeOnSameBook() {
    run(start(), 70, true);
    assertThat(published).anyMatch(each -> AllocationLine.of(each).endsWith("[KITE is suspect]"));

    Simulation second = start();
    run(second, 10, true);
    run(second, 40, false);

    assertSettled();
    assertThat(newest.get("saver").capital()).isBetween(380_000.0, 420_000.0);
  }

  @Test
  void shouldWriteReadableLineWhenAllocationHasTrades() {
    run(start(), 1, false);

    assertThat(AllocationLine.of(newest.get("pension")))
        .matches(
            "pension  #1   OPTIMAL    return  8\\.0%  risk [\\d.]+%  (buy [\\d,]+ [A-Z]{4},? ){2}and \\d+ more \\([\\d.]+ ms\\)");
  }
}
