package io.rebalancer.store;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.model.Side;

/** The stored form of a {@link JournalEntry}. Version 2 adds {@code mayBeRounded}. */
final class JournalFormat {
  private JournalFormat() {}

  static void write(Encoder out, JournalEntry entry) {
    writeActivity(out.varLong(entry.number()), entry.activity());
    SourceRecordFormat.write(out, entry.source())
        .varLong(entry.receivedAt())
        .text(entry.status().name())
        .flag(entry.mayBeRounded());
  }

  static JournalEntry read(Decoder in) {
    return new JournalEntry(
        in.varLong(),
        readActivity(in),
        SourceRecordFormat.read(in),
        in.varLong(),
        JournalEntry.EntryStatus.valueOf(in.text()),
        in.version() >= 2 && in.flag());
  }

  private static char tag(ActivityType type) {
    return switch (type) {
      case FILL -> 'F';
      case CASH -> 'C';
    };
  }

  private static ActivityType typeWithTag(int tag) {
    for (ActivityType type : ActivityType.values()) {
      if (tag(type) == tag) {
        return type;
      }
    }
    throw Decoder.unknownKind(tag);
  }

  private static void writeActivity(Encoder out, Activity activity) {
    out.octet(tag(activity.type())).text(activity.activityId()).text(activity.investorId());
    writeOwnFields(out, activity).varLong(activity.timestamp());
  }

  private static Encoder writeOwnFields(Encoder out, Activity activity) {
    return switch (activity.type()) {
      case FILL -> writeFill(out, (Fill) activity);
      case CASH -> out.decimal(((CashMovement) activity).amount());
    };
  }

  private static Encoder writeFill(Encoder out, Fill fill) {
    return out.text(fill.symbol())
        .text(fill.side().name())
        .decimal(fill.shares())
        .decimal(fill.price())
        .decimal(fill.fee())
        .decimal(fill.tax());
  }

  private static Activity readActivity(Decoder in) {
    ActivityType type = typeWithTag(in.octet());
    String activityId = in.text();
    String investorId = in.text();
    return switch (type) {
      case FILL ->
          new Fill(
              activityId,
              investorId,
              in.name(),
              Side.valueOf(in.text()),
              in.decimal(),
              in.decimal(),
              in.decimal(),
              in.decimal(),
              in.varLong());
      case CASH -> new CashMovement(activityId, investorId, in.decimal(), in.varLong());
    };
  }
}
