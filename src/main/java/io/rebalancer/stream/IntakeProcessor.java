package io.rebalancer.stream;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Asset;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.store.GainsCodec;
import io.rebalancer.store.ModelView;
import io.rebalancer.store.PauseView;
import io.rebalancer.store.PriceCodec;
import io.rebalancer.stream.Envelope.Kind;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Parses each input record, rejects it if it is invalid, and otherwise sends it to the repartition
 * topic, keyed for one investor's book or for every book. The producer's own key and partition do
 * not decide the book, since clients hash keys in different ways.
 */
final class IntakeProcessor implements Processor<byte[], byte[], String, RoutedValue> {
  /** The key of an event that is broadcast to every book. No investor has an empty id. */
  static final String EVERY_BOOK = "";

  private static final Logger LOG = LoggerFactory.getLogger(IntakeProcessor.class);

  /** Upper bounds on an allocation's size: per asset, and per character of the asset's symbol. */
  private static final long ASSET_BYTES = 512;

  private static final long SYMBOL_CHARACTER_BYTES = 18;

  /** An event with its repartition key, and the errors of any prices that were left out of it. */
  private record KeyedEnvelope(String key, Envelope envelope, List<String> refused) {
    KeyedEnvelope(String key, Envelope envelope) {
      this(key, envelope, List.of());
    }
  }

  private final Topics topics;
  private final RecordLimit limit;
  private final OptionalTopics optional;
  private final Statistics statistics;
  private final WireInput wireInput;
  private long lastActivityOffset = -1;

  @SuppressWarnings("NullAway.Init")
  private RecordForwarder forwarder;

  IntakeProcessor(
      Topics topics, TopicSetup.TopicLayout layout, Statistics statistics, WireInput wireInput) {
    this.topics = topics;
    this.limit = layout.limit();
    this.optional = layout.optional();
    this.statistics = statistics;
    this.wireInput = wireInput;
  }

  @Override
  public void init(ProcessorContext<String, RoutedValue> context) {
    forwarder = new RecordForwarder(context, topics, statistics);
    if (wireInput.hasRegistry()) {
      TopicPartition activity = new TopicPartition(topics.activity(), context.taskId().partition());
      context.schedule(
          ActivityHolds.REPEAT_PERIOD,
          PunctuationType.WALL_CLOCK_TIME,
          now -> reportBacklog(activity, now));
    }
  }

  /** A release follows the records that waited, so each book has applied them by then. */
  private void reportBacklog(TopicPartition activity, long now) {
    Map<TopicPartition, ActivityBacklog> backlogs = StreamConsumer.activityBacklogs();
    ActivityBacklog backlog = backlogs.get(activity);
    if (backlog == null) {
      return;
    }
    boolean cleared = backlog.isClearedAt(lastActivityOffset);
    if (cleared) {
      backlogs.remove(activity);
    }
    // Even a short wait ends in a release, since the books may have a hold from before a restart.
    if (cleared || backlog.isOverdue()) {
      forwarder.send(
          topics.events(), EVERY_BOOK, ActivityHolds.envelope(activity, !cleared, now).encode());
    }
  }

  @Override
  public void process(Record<byte[], byte[]> sent) {
    PollPacer.ofThisThread().recordProcessed();
    RecordMetadata metadata = forwarder.context().recordMetadata().orElseThrow();
    if (metadata.topic().equals(topics.activity())) {
      lastActivityOffset = metadata.offset();
    }
    Record<byte[], byte[]> record;
    try {
      record = wireInput.asJson(metadata.topic(), sent);
    } catch (InvalidInputException e) {
      forwarder.reject(sourceOf(WireInput.printable(sent)), Objects.requireNonNull(e.getMessage()));
      return;
    }
    SourceRecord source = sourceOf(record);
    KeyedEnvelope keyed;
    try {
      keyed = record.value() == null ? readTombstone(source) : readDocument(source, record.value());
      limit.check(keyed.envelope().payload().length);
    } catch (InvalidInputException e) {
      forwarder.reject(source, Objects.requireNonNull(e.getMessage()));
      return;
    } catch (OutOfMemoryError e) {
      forwarder.reject(source, "The service has too little memory to read this record.");
      return;
    } catch (RuntimeException e) {
      LOG.error("Record {} of {} could not be read.", source.offset(), source.topic(), e);
      forwarder.reject(source, "The record could not be read, and the cause is in the log.");
      return;
    }
    if (!keyed.refused().isEmpty()) {
      forwarder.reject(source, String.join("; ", keyed.refused()));
    }
    if (keyed.envelope().kind() == Kind.PRICES) {
      statistics.priceEvents.increment();
    }
    String subject =
        keyed.key().equals(EVERY_BOOK) ? Objects.requireNonNullElse(source.key(), "") : keyed.key();
    Envelope envelope = keyed.envelope().with(WriteId.of(record, source.topic(), subject));
    forwarder.send(
        topics.events(), keyed.key(), envelope.encode(), UserHeader.read(record.headers()));
    if (PollPacer.ofThisThread().tryEarlyCommit()) {
      forwarder.context().commit();
    }
  }

  private SourceRecord sourceOf(Record<byte[], byte[]> record) {
    RecordMetadata metadata = forwarder.context().recordMetadata().orElseThrow();
    return RejectionDocument.source(
        metadata.topic(),
        metadata.partition(),
        metadata.offset(),
        record.key(),
        record.value(),
        record.timestamp());
  }

  private KeyedEnvelope readDocument(SourceRecord source, byte[] json) {
    long now = System.currentTimeMillis();
    if (source.topic().equals(topics.prices())) {
      PriceJson.Reading reading = PriceJson.read(json, source.timestamp(), now);
      Envelope envelope = new Envelope(Kind.PRICES, source, PriceCodec.encode(reading.prices()));
      return new KeyedEnvelope(EVERY_BOOK, envelope, reading.refused());
    }
    if (source.topic().equals(topics.activity())) {
      String investorId =
          Objects.requireNonNull(
              ActivityJson.readEvent(json, source.timestamp(), now).investorId());
      return new KeyedEnvelope(investorId, new Envelope(Kind.ACTIVITY, source, json));
    }
    requireNotAhead(source);
    if (source.topic().equals(topics.subscriptions())) {
      SubscriptionDocument subscription = SubscriptionDocument.read(json);
      if (subscription.modelId() != null) {
        optional.requireModels(topics, "subscription.modelId");
      }
      String investorId = subscription.stated().investorId();
      if (GainsCodec.isKey(investorId)) {
        throw new InvalidInputException(
            "investorId",
            "starts with a NUL character and \"gains/\", which the service keeps for its own keys");
      }
      return new KeyedEnvelope(investorId, new Envelope(Kind.SUBSCRIPTION, source, json));
    }
    Market market = MarketJson.read(json);
    requireNoReservedKey(market.marketId());
    limit.check(Math.max(MarketJson.write(market).length, maxAllocationBytes(market)));
    return new KeyedEnvelope(EVERY_BOOK, Envelope.of(market, source));
  }

  private KeyedEnvelope readTombstone(SourceRecord source) {
    boolean market = source.topic().equals(topics.markets());
    if (!market && !source.topic().equals(topics.subscriptions())) {
      throw new InvalidInputException("value", "is null, but must be a JSON document");
    }
    String key = source.key();
    if (key == null || key.isEmpty()) {
      String id = market ? "marketId" : "investorId";
      throw new InvalidInputException(
          "key", "is missing, but with a null value it must be the " + id + " to remove");
    }
    requireNotAhead(source);
    if (market) {
      requireNoReservedKey(key);
    }
    Kind kind = market ? Kind.MARKET_DELETION : Kind.UNSUBSCRIPTION;
    return new KeyedEnvelope(market ? EVERY_BOOK : key, new Envelope(kind, source, new byte[0]));
  }

  private static void requireNoReservedKey(String marketId) {
    if (PauseView.isKey(marketId) || ModelView.isKey(marketId)) {
      throw new InvalidInputException(
          "marketId",
          "starts with a NUL character and \"pause/\" or \"model/\", which the service keeps for its own keys");
    }
  }

  /** The newest timestamp wins, so a record from the future would override all that follow it. */
  static void requireNotAhead(SourceRecord source) {
    if (source.timestamp() > System.currentTimeMillis() + ClockSkew.MAX_AHEAD_MILLIS) {
      throw new InvalidInputException(
          "timestamp",
          "of the record is "
              + Instant.ofEpochMilli(source.timestamp())
              + ", but must be at most an hour ahead of the clock");
    }
  }

  private static long maxAllocationBytes(Market market) {
    return market.assets().stream()
        .map(Asset::symbol)
        .mapToLong(symbol -> ASSET_BYTES + SYMBOL_CHARACTER_BYTES * symbol.length())
        .sum();
  }
}
