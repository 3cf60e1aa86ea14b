package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.SubscriptionVersion.ValidationStatus;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.store.RecordEntry.FilledShares;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.SourceOffset;
import org.jspecify.annotations.Nullable;

/** Makes the lines of an investor's timeline in the record. Keys and names never change. */
final class TimelineEntries {
  private static final String ACCEPTED = "ACCEPTED";

  private TimelineEntries() {}

  /**
   * A line is known by its Kafka record. An activityId can be used again, and a journal's numbers
   * start again after lost state. The timestamp tells apart the offsets of a replaced topic.
   */
  static String key(SourceRecord source) {
    return source.topic()
        + "/"
        + source.partition()
        + "/"
        + source.offset()
        + "/"
        + source.timestamp();
  }

  /** A broker's repeat of it is another Kafka record, so it is known by what it says. */
  static String key(OrderEnd end) {
    return String.join(
        "/", end.orderId(), end.filledShares().toString(), end.activityId(), end.investorId());
  }

  static String status(ValidationStatus validation) {
    return validation == ValidationStatus.UNCHECKED ? "WAITING" : validation.name();
  }

  /**
   * Whether the record shows another status. It has one for all booked entries, and keeps that when
   * a new opening balance includes the entry.
   */
  static boolean changesRecordedStatus(@Nullable EntryStatus before, EntryStatus after) {
    return before == null
        || !(before == after
            || (before.isBooked() && (after.isBooked() || after == EntryStatus.SKIPPED)));
  }

  static RecordedActivity booking(
      JournalEntry entry, @Nullable String orderId, @Nullable String user) {
    Activity sent = entry.sent();
    return new RecordedActivity(
        key(entry.source()),
        sent.investorId(),
        sent.type().name(),
        (entry.status().isBooked() ? EntryStatus.BOOKED : entry.status()).name(),
        sent.timestamp(),
        entry.receivedAt(),
        sent.activityId(),
        user,
        offset(entry.source()),
        orderId,
        entry.activity() instanceof Fill fill
            ? new FilledShares(
                fill.symbol(), fill.side().name(), fill.shares(), sent instanceof Correction)
            : null,
        new String(ActivityJson.write(sent), UTF_8));
  }

  static RecordedActivity orderEnd(OrderEnd end, SourceRecord source, @Nullable String user) {
    return new RecordedActivity(
        key(end),
        end.investorId(),
        OrderEnd.TYPE,
        ACCEPTED,
        end.timestamp(),
        System.currentTimeMillis(),
        end.activityId(),
        user,
        offset(source),
        end.orderId(),
        null,
        new String(OrderJson.write(end), UTF_8));
  }

  static RecordedActivity subscription(
      SubscriptionUpdate update,
      ValidationStatus validation,
      SourceRecord source,
      @Nullable String user) {
    String document = new String(SubscriptionDocument.of(update).write(), UTF_8);
    return terms(
        update.investorId(),
        "SUBSCRIPTION",
        status(validation),
        update.timestamp(),
        source,
        user,
        document);
  }

  static RecordedActivity unsubscribe(
      Unsubscription end, SourceRecord source, @Nullable String user) {
    return terms(end.investorId(), "UNSUBSCRIBE", ACCEPTED, end.timestamp(), source, user, null);
  }

  private static RecordedActivity terms(
      String investorId,
      String type,
      String status,
      long timestamp,
      SourceRecord source,
      @Nullable String user,
      @Nullable String document) {
    return new RecordedActivity(
        key(source),
        investorId,
        type,
        status,
        timestamp,
        System.currentTimeMillis(),
        null,
        user,
        offset(source),
        null,
        null,
        document);
  }

  private static @Nullable SourceOffset offset(SourceRecord source) {
    return source.offset() < 0
        ? null
        : new SourceOffset(source.topic(), source.partition(), source.offset());
  }
}
