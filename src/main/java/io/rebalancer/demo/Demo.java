package io.rebalancer.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.ModelUpdate;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.ModelJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Allocation;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.ServiceException;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.stream.Topics;
import io.rebalancer.stream.WireOutput;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/** Runs the simulation against a service, through its topics, and prints what happens. */
public final class Demo implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss  ", Locale.ROOT).withZone(ZoneId.systemDefault());

  private final KafkaClients clients;
  private final Topics topics;
  private final TopicProducer producer;
  private final WireOutput output;
  private final Consumer<String> terminal;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Simulation simulation = new Simulation(this::send, this::print);
  private final AllocationPrinter printer = new AllocationPrinter(this::print);
  private final Thread thread = new Thread(this::run, "demo");

  /**
   * Creates a demo.
   *
   * @param terminal receives the output, which may quote untrusted text from the topics
   */
  public Demo(
      KafkaClients clients,
      Topics topics,
      TopicProducer producer,
      WireOutput output,
      Consumer<String> terminal) {
    this.clients = clients;
    this.topics = topics;
    this.producer = producer;
    this.output = output;
    this.terminal = terminal;
    consumer = new KafkaConsumer<>(clients.consumer());
  }

  /** Prints the introduction, and runs in the background until it is closed. */
  public void start(URI dashboard) {
    assignTopics();
    introduction(dashboard).forEach(terminal);
    thread.setDaemon(true);
    thread.start();
  }

  /** Skips the allocations of earlier runs, but not their orders, since some may still be open. */
  private void assignTopics() {
    try {
      List<TopicPartition> allocations = partitions(topics.allocations());
      List<TopicPartition> orders = partitions(topics.orders());
      consumer.assign(Stream.concat(allocations.stream(), orders.stream()).toList());
      consumer.endOffsets(allocations).forEach(consumer::seek);
      consumer.beginningOffsets(orders).forEach(consumer::seek);
    } catch (KafkaException e) {
      throw new ServiceException(
          "The demo cannot read the topics " + topics.allocations() + " and " + topics.orders(), e);
    }
  }

  private List<TopicPartition> partitions(String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(info -> new TopicPartition(info.topic(), info.partition()))
        .toList();
  }

  private List<String> introduction(URI dashboard) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Rebalancer demo: twelve invented shares in board lots, three funds, and new prices every 2 seconds.");
    lines.add(
        "An account trades only when that pays or a rule forces it. A simulated broker fills its orders late and in parts.");
    lines.add("");
    for (DemoInvestors.Profile profile : DemoInvestors.all()) {
      lines.add(
          String.format("  %-9s %s", profile.subscription().investorId(), profile.description()));
    }
    lines.add("");
    lines.add("Dashboard:    " + dashboard + "/");
    lines.add("Allocations:  " + kcat(topics.allocations()));
    lines.add("Orders:       " + kcat(topics.orders()));
    lines.add("Ctrl-C stops it.");
    lines.add("");
    return lines;
  }

  private String kcat(String topic) {
    return "kcat -C -b %s -t %s -X isolation.level=read_committed"
        .formatted(clients.bootstrapServers(), topic);
  }

  private void run() {
    try (consumer) {
      simulation.start(System.currentTimeMillis());
      while (true) {
        consumer.poll(POLL).forEach(this::receive);
        simulation.advance(System.currentTimeMillis());
      }
    } catch (WakeupException closed) {
      terminal.accept("The demo has stopped.");
    } catch (KafkaException e) {
      terminal.accept("The simulation has ended, but the service runs on: " + e.getMessage());
    }
  }

  private void receive(ConsumerRecord<byte[], byte[]> record) {
    byte[] json = output.json(record);
    if (record.topic().equals(topics.orders())) {
      simulation.accept(OrderJson.read(Objects.requireNonNull(json)), System.currentTimeMillis());
      return;
    }
    Allocation allocation = json == null ? null : AllocationJson.read(json);
    simulation.accept(new String(record.key(), UTF_8), allocation);
    if (allocation != null) {
      printer.print(allocation);
    }
  }

  private void send(Event event) {
    if (event instanceof PriceUpdate prices) {
      send(topics.prices(), null, PriceJson.write(prices));
    } else if (event instanceof Activity activity) {
      send(topics.activity(), activity.investorId(), ActivityJson.write(activity));
    } else if (event instanceof OrderEnd end) {
      send(topics.activity(), end.investorId(), OrderJson.write(end));
    } else if (event instanceof MarketUpdate update) {
      send(topics.markets(), update.market().marketId(), MarketJson.write(update.market()));
    } else if (event instanceof ModelUpdate update) {
      send(topics.models(), update.model().modelId(), ModelJson.write(update.model()));
    } else if (event instanceof SubscriptionUpdate update) {
      send(topics.subscriptions(), update.investorId(), SubscriptionDocument.of(update).write());
    } else {
      send(topics.subscriptions(), event.investorId(), null);
    }
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // A failure is printed, and nothing waits for a success.
  private void send(String topic, @Nullable String key, byte @Nullable [] value) {
    producer
        .send(topic, key, value)
        .exceptionally(
            failure -> {
              print("A record for " + topic + " could not be sent: " + failure.getMessage());
              return null;
            });
  }

  private void print(String line) {
    terminal.accept(TIME.format(Instant.now()) + line);
  }

  @Override
  public void close() {
    consumer.wakeup();
    try {
      thread.join(Duration.ofSeconds(5).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
