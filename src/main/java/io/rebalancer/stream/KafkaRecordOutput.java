package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.SubscriptionVersion;
import io.rebalancer.book.investor.SubscriptionVersion.ValidationStatus;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Market;
import io.rebalancer.store.RecordEntry;
import io.rebalancer.store.RecordEntry.RecordedDecision;
import io.rebalancer.store.RecordEntry.RecordedGap;
import io.rebalancer.store.RecordEntry.RecordedMarket;
import io.rebalancer.store.RecordEntry.RecordedOutcome;
import io.rebalancer.store.RecordEntry.RecordedPause;
import io.rebalancer.store.RecordEntry.RecordedStatus;
import io.rebalancer.store.RecordEntry.RecordedUntrackedEnd;
import io.rebalancer.store.RecordEntryCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a book's entries to the record topic. They wait until the event or step is over, since a
 * status often changes several times within one, and only the last is written.
 */
final class KafkaRecordOutput {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaRecordOutput.class);

  /** So that later decisions get their market, if a gap has swallowed its entry. */
  private static final long REWRITE_MARKET_MILLIS = Duration.ofDays(1).toMillis();

  private record WrittenMarket(String version, long writtenAt) {}

  private record Booking(
      JournalEntry entry,
      @Nullable EntryStatus before,
      @Nullable String orderId,
      @Nullable String user) {}

  private record NewTerms(SubscriptionUpdate update, SourceRecord source, @Nullable String user) {}

  private final RecordForwarder forwarder;
  private final MarketVersions marketVersions;
  private final int maxBytes;
  private final boolean hasTopic;

  /** By market id. An aborted transaction replaces this object, so they are written again. */
  private final Map<String, WrittenMarket> writtenMarkets = new HashMap<>();

  // By the key of their line.
  private final Map<String, NewTerms> newTerms = new LinkedHashMap<>();
  private final Map<String, ValidationStatus> validations = new LinkedHashMap<>();
  private final Map<String, Booking> bookings = new LinkedHashMap<>();

  private final List<Supplier<RecordEntry>> others = new ArrayList<>();

  KafkaRecordOutput(
      RecordForwarder forwarder, TopicSetup.TopicLayout layout, MarketVersions marketVersions) {
    this.forwarder = forwarder;
    this.marketVersions = marketVersions;
    maxBytes = layout.entryLimit().valueBytes();
    hasTopic = layout.optional().record();
  }

  void ordersSent(OrderBatch batch) {
    Market market = batch.problem().market();
    String version = marketVersions.of(market);
    WrittenMarket written = writtenMarkets.get(market.marketId());
    if (written == null
        || !written.version().equals(version)
        || batch.timestamp() - written.writtenAt() >= REWRITE_MARKET_MILLIS) {
      writtenMarkets.put(market.marketId(), new WrittenMarket(version, batch.timestamp()));
      others.add(
          () -> new RecordedMarket(version, market.marketId(), text(MarketJson.write(market))));
    }
    others.add(
        () ->
            new RecordedDecision(
                version,
                batch.cause(),
                batch.approvedBy(),
                batch.timestamp(),
                attempt(() -> text(AllocationJson.write(batch.allocation()))),
                attempt(() -> text(ProblemJson.writeWithoutMarket(batch.problem()))),
                batch.orders().stream().map(order -> text(OrderJson.write(order))).toList()));
  }

  void orderEnded(OrderOutcome outcome) {
    others.add(() -> new RecordedOutcome(outcome));
  }

  void endReported(OrderEnd end, SourceRecord source, @Nullable String user) {
    others.add(() -> TimelineEntries.orderEnd(end, source, user));
  }

  void untrackedEndReported(OrderEnd end, SourceRecord source, @Nullable String user) {
    endReported(end, source, user);
    others.add(
        () ->
            new RecordedUntrackedEnd(
                TimelineEntries.key(end),
                end.investorId(),
                end.orderId(),
                end.reason(),
                System.currentTimeMillis()));
  }

  void paused(MarketPause pause) {
    others.add(() -> new RecordedPause(pause));
  }

  /** Only a new entry is the user's: another event may change an older one's status. */
  void statusChanged(
      JournalEntry entry,
      @Nullable EntryStatus before,
      @Nullable String orderId,
      @Nullable String user) {
    bookings.merge(
        TimelineEntries.key(entry.source()),
        new Booking(entry, before, orderId, before == null ? user : null),
        (first, last) -> new Booking(entry, first.before(), orderId, first.user()));
  }

  void termsReceived(SubscriptionUpdate update, SourceRecord source, @Nullable String user) {
    newTerms.put(TimelineEntries.key(source), new NewTerms(update, source, user));
  }

  void termsChecked(SubscriptionVersion version) {
    validations.put(TimelineEntries.key(version.source()), version.validation());
  }

  void termsEnded(Unsubscription end, SourceRecord source, @Nullable String user) {
    others.add(() -> TimelineEntries.unsubscribe(end, source, user));
  }

  /** Sends what the event or step has made. A fill goes before the end of its order. */
  void flush() {
    for (var terms : newTerms.entrySet()) {
      ValidationStatus checked = validations.remove(terms.getKey());
      ValidationStatus validation = checked == null ? ValidationStatus.UNCHECKED : checked;
      NewTerms each = terms.getValue();
      send(
          () ->
              TimelineEntries.subscription(each.update(), validation, each.source(), each.user()));
    }
    for (var late : validations.entrySet()) {
      send(() -> new RecordedStatus(late.getKey(), TimelineEntries.status(late.getValue())));
    }
    for (Booking each : bookings.values()) {
      if (TimelineEntries.changesRecordedStatus(each.before(), each.entry().status())) {
        send(() -> TimelineEntries.booking(each.entry(), each.orderId(), each.user()));
      }
    }
    for (Supplier<RecordEntry> entry : others) {
      send(entry);
    }
    clear(newTerms);
    clear(validations);
    clear(bookings);
    others.clear();
  }

  /** To clear even an empty map takes as long as the largest that it has been. */
  private static void clear(Map<?, ?> map) {
    if (!map.isEmpty()) {
      map.clear();
    }
  }

  private void send(Supplier<RecordEntry> entry) {
    List<byte[]> values =
        hasTopic ? attempt(() -> RecordEntryCodec.encode(entry.get(), maxBytes)) : null;
    if (values != null) {
      forward(values);
    }
  }

  private void forward(List<byte[]> values) {
    values.forEach(value -> forwarder.send(forwarder.topics().record(), null, value));
  }

  /** An exception here would recur after every restart, and so stop the whole book. */
  private <T> @Nullable T attempt(Supplier<T> write) {
    try {
      return write.get();
    } catch (RuntimeException unwritable) {
      LOG.error("A document could not be written, so the record lacks it.", unwritable);
      String gap = "A book could not write a document at " + Instant.now() + ": its log says why.";
      forward(RecordEntryCodec.encode(new RecordedGap(gap), maxBytes));
      return null;
    }
  }

  private static String text(byte[] json) {
    return new String(json, UTF_8);
  }
}
