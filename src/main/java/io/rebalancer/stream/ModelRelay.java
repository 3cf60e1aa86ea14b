package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.json.ModelJson;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.stream.Envelope.Kind;
import java.time.Duration;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Validates the records of the models topic, and sends them to every book. That topic cannot be a
 * source of the topology, which instances of two releases share during an upgrade.
 *
 * <p>Only the first book runs a relay, so all books get the models in one order. It keeps its read
 * positions in that book's store, so they are committed with what it sends, and each record counts
 * once.
 */
final class ModelRelay implements AutoCloseable {
  /** Every punctuation causes a commit, which is the price of a shorter period. */
  static final Duration PERIOD = Duration.ofMillis(200);

  private static final Logger LOG = LoggerFactory.getLogger(ModelRelay.class);
  private static final long SLICE_NANOS = Duration.ofMillis(50).toNanos();

  private final ModelSource source;
  private final ReadPositions positions;
  private final RecordForwarder forwarder;
  private final TopicSetup.TopicLayout layout;
  private @Nullable ConsumerRecord<byte[], byte[]> held;

  ModelRelay(
      ModelSource source,
      ReadPositions positions,
      RecordForwarder forwarder,
      TopicSetup.TopicLayout layout) {
    this.source = source;
    this.positions = positions;
    this.forwarder = forwarder;
    this.layout = layout;
  }

  /** Passes on the records that are ready, for one time slice at most. */
  void run() {
    long start = System.nanoTime();
    do {
      ConsumerRecord<byte[], byte[]> record = held != null ? held : source.next();
      if (record == null) {
        return;
      }
      // A record without a timestamp must have the same position each time that it is read.
      SourceRecord position = sourceOf(record, Math.max(0, record.timestamp()));
      if (!positions.includes(position)) {
        if (source.isHeld()) {
          hold(record);
          return;
        }
        positions.advanceTo(position);
        relay(record);
      }
      held = null;
    } while (System.nanoTime() - start < SLICE_NANOS);
  }

  private void hold(ConsumerRecord<byte[], byte[]> record) {
    if (held == null) {
      LOG.info("New models wait until no instance of an earlier release can be running.");
    }
    held = record;
  }

  private void relay(ConsumerRecord<byte[], byte[]> record) {
    SourceRecord from = sourceOf(record, RebalancerTopology.timestamp(record));
    Envelope envelope;
    try {
      envelope = read(from, record.value());
      layout.limit().check(envelope.payload().length);
    } catch (InvalidInputException e) {
      forwarder.reject(from, requireNonNull(e.getMessage()));
      return;
    } catch (RuntimeException e) {
      LOG.error("Record {} of {} could not be read.", from.offset(), from.topic(), e);
      forwarder.reject(from, "The record could not be read, and the cause is in the log.");
      return;
    }
    WriteId write =
        WriteId.of(
            new Record<>(record.key(), record.value(), from.timestamp(), record.headers()),
            from.topic(),
            requireNonNullElse(from.key(), ""));
    forwarder.send(
        forwarder.topics().events(),
        IntakeProcessor.EVERY_BOOK,
        envelope.with(write).encode(),
        UserHeader.read(record.headers()));
    forwarder.context().commit();
  }

  /** The key must be the model's id, or compaction could drop one model for another. */
  private Envelope read(SourceRecord from, byte @Nullable [] json) {
    IntakeProcessor.requireNotAhead(from);
    String key = requireNonNullElse(from.key(), "");
    if (json != null) {
      ModelPortfolio model = key.isEmpty() ? ModelJson.read(json) : ModelJson.read(json, key);
      layout
          .optional()
          .requireOrders(forwarder.topics(), "model.terms.policy", ModelJson.policyOf(model));
      return new Envelope(Kind.MODEL, notAhead(from), ModelJson.write(model));
    }
    if (key.isEmpty()) {
      throw new InvalidInputException(
          "key", "is missing, but with a null value it must be the modelId to remove");
    }
    return new Envelope(Kind.MODEL_DELETION, notAhead(from), new byte[0]);
  }

  /**
   * A record that is dated ahead counts from now. That is decided here, so that all books agree.
   */
  private static SourceRecord notAhead(SourceRecord from) {
    long now = System.currentTimeMillis();
    return ClockSkew.isAhead(from.timestamp(), now)
        ? new SourceRecord(
            from.topic(),
            from.partition(),
            from.offset(),
            from.key(),
            from.value(),
            from.truncated(),
            now)
        : from;
  }

  private static SourceRecord sourceOf(ConsumerRecord<byte[], byte[]> record, long timestamp) {
    return RejectionDocument.source(
        record.topic(),
        record.partition(),
        record.offset(),
        record.key(),
        record.value(),
        timestamp);
  }

  @Override
  public void close() {
    source.close();
  }
}
