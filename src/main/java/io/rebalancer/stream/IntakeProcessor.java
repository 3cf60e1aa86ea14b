package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Asset;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.store.PriceCodec;
import io.rebalancer.stream.Envelope.Kind;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Refuses what cannot be read, and addresses the rest to one investor's book or to every book. The
 * producer's own key and partition play no part, since clients hash keys in different ways.
 */
final class IntakeProcessor implements Processor<byte[], byte[], String, RoutedValue> {
  /** The key of an event for every book. No investor has an empty id. */
  static final String EVERY_BOOK = "";

  private static final Logger LOG = LoggerFactory.getLogger(IntakeProcessor.class);

  /** The most that an allocation says of one asset, and of each character of its symbol. */
  private static final long ASSET_BYTES = 512;

  private static final long SYMBOL_CHARACTER_BYTES = 18;

  private static final long MOST_AHEAD_MILLIS = 3_600_000;

  /** An event with its key, and the prices that were left out of it. */
  private record Addressed(String key, Envelope envelope, List<String> refused) {
    Addressed(String key, Envelope envelope) {
      this(key, envelope, List.of());
    }
  }

  private final Topics topics;
  private final RecordLimit limit;
  private final Statistics statistics;

  @SuppressWarnings("NullAway.Init")
  private RecordForwarder outbox;

  IntakeProcessor(Topics topics, RecordLimit limit, Statistics statistics) {
    this.topics = topics;
    this.limit = limit;
    this.statistics = statistics;
  }

  @Override
  public void init(ProcessorContext<String, RoutedValue> context) {
    outbox = new RecordForwarder(context, topics, statistics);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    PollPacer.ofThisThread().readOne();
    SourceRecord origin = origin(record);
    Addressed addressed;
    try {
      addressed = record.value() == null ? deletion(origin) : document(origin, record.value());
      limit.require(addressed.envelope().payload().length);
    } catch (InvalidInputException e) {
      outbox.reject(origin, Objects.requireNonNull(e.getMessage()));
      return;
    } catch (OutOfMemoryError e) {
      outbox.reject(origin, "The service has too little memory to read this record.");
      return;
    } catch (RuntimeException e) {
      LOG.error("Record {} of {} could not be read.", origin.offset(), origin.topic(), e);
      outbox.reject(origin, "The record could not be read, and the cause is in the log.");
      return;
    }
    if (!addressed.refused().isEmpty()) {
      outbox.reject(origin, String.join("; ", addressed.refused()));
    }
    if (addressed.envelope().kind() == Kind.PRICES) {
      statistics.priceEvents.increment();
    }
    String subject =
        addressed.key().equals(EVERY_BOOK)
            ? Objects.requireNonNullElse(origin.key(), "")
            : addressed.key();
    Envelope envelope = addressed.envelope().with(WriteId.of(record, origin.topic(), subject));
    outbox.send(topics.events(), addressed.key(), envelope.encode());
    if (PollPacer.ofThisThread().takeEarlyCommit()) {
      outbox.context().commit();
    }
  }

  private SourceRecord origin(Record<byte[], byte[]> record) {
    RecordMetadata source = outbox.context().recordMetadata().orElseThrow();
    byte[] value = record.value();
    return new SourceRecord(
        source.topic(),
        source.partition(),
        source.offset(),
        RejectionDocument.excerpt(record.key()),
        RejectionDocument.excerpt(value),
        value != null && value.length > RejectionDocument.EXCERPT_BYTES,
        record.timestamp());
  }

  private Addressed document(SourceRecord origin, byte[] json) {
    long now = System.currentTimeMillis();
    if (origin.topic().equals(topics.prices())) {
      PriceJson.Reading reading = PriceJson.read(json, origin.timestamp(), now);
      Envelope envelope = new Envelope(Kind.PRICES, origin, PriceCodec.encode(reading.prices()));
      return new Addressed(EVERY_BOOK, envelope, reading.refused());
    }
    if (origin.topic().equals(topics.activity())) {
      String investorId = ActivityJson.read(json, origin.timestamp(), now).investorId();
      return new Addressed(investorId, new Envelope(Kind.ACTIVITY, origin, json));
    }
    requireNotAhead(origin);
    if (origin.topic().equals(topics.subscriptions())) {
      String investorId = SubscriptionJson.read(json).investorId();
      return new Addressed(investorId, new Envelope(Kind.SUBSCRIPTION, origin, json));
    }
    Market market = MarketJson.read(json);
    limit.require(Math.max(MarketJson.write(market).length, largestAllocation(market)));
    return new Addressed(EVERY_BOOK, Envelope.of(market, origin));
  }

  private Addressed deletion(SourceRecord origin) {
    boolean market = origin.topic().equals(topics.markets());
    if (!market && !origin.topic().equals(topics.subscriptions())) {
      throw new InvalidInputException("value", "is null, but must be a JSON document");
    }
    String key = origin.key();
    if (key == null || key.isEmpty()) {
      String id = market ? "marketId" : "investorId";
      throw new InvalidInputException(
          "key", "is missing, but with a null value it must be the " + id + " to remove");
    }
    requireNotAhead(origin);
    Kind kind = market ? Kind.MARKET_DELETION : Kind.UNSUBSCRIPTION;
    return new Addressed(market ? EVERY_BOOK : key, new Envelope(kind, origin, new byte[0]));
  }

  /** The newest record wins, so one from the future would shut out all that follow it. */
  private static void requireNotAhead(SourceRecord origin) {
    if (origin.timestamp() > System.currentTimeMillis() + MOST_AHEAD_MILLIS) {
      throw new InvalidInputException(
          "timestamp",
          "of the record is "
              + Instant.ofEpochMilli(origin.timestamp())
              + ", but must be at most an hour ahead of the clock");
    }
  }

  private static long largestAllocation(Market market) {
    return market.assets().stream()
        .map(Asset::symbol)
        .mapToLong(symbol -> ASSET_BYTES + SYMBOL_CHARACTER_BYTES * symbol.length())
        .sum();
  }
}
