package io.rebalancer.history.backtest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.cli.Service;
import io.rebalancer.history.Histories;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Policy;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sends a backtest's own events through a real broker to the service. */
class LiveParityTest {

  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  @Test
  void shouldGiveTheBacktestsAllocationsWhenTheServiceGetsItsEvents(@TempDir Path folder) {
    // With no gap the optimum is unique, so it does not matter which solves the service merges.
    Subscription.Builder terms =
        BacktestTest.terms()
            .solver(new SolverSettings(SolverMethod.AUTO, 1e-9, null, null))
            .policy(new Policy(Policy.Publish.ALWAYS, null, 0));
    List<Event> events = new ArrayList<>();
    Map<Integer, Allocation> answers = new TreeMap<>();
    BacktestTest.backtest(Histories.randomWalks(45, 4, 9), terms, 0.02)
        .run(
            List.of(Strategy.REBALANCER),
            JobRunner.SERIAL,
            new BacktestListener() {
              @Override
              public void onEvent(Event event) {
                events.add(event);
              }

              @Override
              public void onAllocation(Allocation allocation) {
                answers.put(events.size(), allocation);
              }
            });
    assertEquals(
        15, answers.values().stream().filter(answer -> answer.status() == Status.OPTIMAL).count());
    assertTrue(events.stream().filter(Fill.class::isInstance).count() > 5);

    try (Service service =
            Service.start(
                Settings.load(
                    Map.of("data-dir", folder.toString(), "partitions", "4"),
                    Map.of("http.port", "0", "broker.port", "0")));
        KafkaConsumer<byte[], byte[]> consumer =
            new KafkaConsumer<>(service.clients().consumer())) {
      String topic = service.topics().allocations();
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList());
      int sent = 0;
      for (Map.Entry<Integer, Allocation> answer : answers.entrySet()) {
        replay(service, consumer, events.subList(sent, answer.getKey()), answer.getValue());
        sent = answer.getKey();
      }
    }
  }

  /**
   * Sends one row's events, fills first. Otherwise the service might solve at the new prices before
   * the fills arrive, and then publish HOLD if the fills happen to match that allocation. A
   * backtest never makes that extra solve.
   */
  private static void replay(
      Service service,
      KafkaConsumer<byte[], byte[]> consumer,
      List<Event> row,
      Allocation expected) {
    List<Event> activity = row.stream().filter(Activity.class::isInstance).toList();
    activity.forEach(event -> send(service, event));
    if (!activity.isEmpty()) {
      await(consumer, expected, allocation -> allocation.stamp().lastActivityId());
    }
    row.stream().filter(event -> !activity.contains(event)).forEach(event -> send(service, event));
    await(
        consumer,
        AllocationJson.read(AllocationJson.write(expected)),
        LiveParityTest::comparedFields);
  }

  private static void send(Service service, Event event) {
    Topics topics = service.topics();
    if (event instanceof MarketUpdate update) {
      service.producer().send(topics.markets(), "m", MarketJson.write(update.market())).join();
    } else if (event instanceof SubscriptionUpdate update) {
      service
          .producer()
          .send(topics.subscriptions(), "i", SubscriptionJson.write(update.subscription()))
          .join();
    } else if (event instanceof PriceUpdate prices) {
      service.producer().send(topics.prices(), "m", PriceJson.write(prices)).join();
    } else {
      service.producer().send(topics.activity(), "i", ActivityJson.write((Activity) event)).join();
    }
  }

  /**
   * Waits for the expected allocation, skipping any that the service publishes partway through a
   * row.
   */
  private static void await(
      KafkaConsumer<byte[], byte[]> consumer,
      Allocation expected,
      Function<Allocation, Object> part) {
    Instant deadline = Instant.now().plus(TIMEOUT);
    Object newest = null;
    while (!part.apply(expected).equals(newest) && Instant.now().isBefore(deadline)) {
      for (var record : consumer.poll(Duration.ofMillis(50))) {
        newest = part.apply(AllocationJson.read(record.value()));
      }
    }
    assertEquals(part.apply(expected), newest);
  }

  private static List<Object> comparedFields(Allocation allocation) {
    Allocation.Stamp stamp = allocation.stamp();
    return Arrays.asList(
        allocation.status(),
        stamp.asOf(),
        stamp.lastActivityId(),
        allocation.capital(),
        allocation.positions(),
        allocation.trades(),
        allocation.figures());
  }
}
