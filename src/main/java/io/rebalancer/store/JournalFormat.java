package io.rebalancer.store;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.model.Side;

/** A remembered activity. */
final class JournalFormat {
  private static final char FILL = 'F';
  private static final char CASH = 'C';

  private JournalFormat() {}

  static Encoder write(Encoder out, JournalEntry entry) {
    writeActivity(out.whole(entry.number()), entry.activity());
    return SourceRecordFormat.write(out, entry.origin())
        .whole(entry.receivedAt())
        .text(entry.status().name())
        .flag(entry.mayBeRounded());
  }

  static JournalEntry read(Decoder in) {
    return new JournalEntry(
        in.whole(),
        readActivity(in),
        SourceRecordFormat.read(in),
        in.whole(),
        JournalEntry.EntryStatus.valueOf(in.text()),
        in.version() >= 2 && in.flag());
  }

  private static void writeActivity(Encoder out, Activity activity) {
    out.octet(activity instanceof Fill ? FILL : CASH)
        .text(activity.activityId())
        .text(activity.investorId());
    if (activity instanceof Fill fill) {
      out.text(fill.symbol())
          .text(fill.side().name())
          .decimal(fill.shares())
          .decimal(fill.price())
          .decimal(fill.fee())
          .decimal(fill.tax());
    } else if (activity instanceof CashMovement movement) {
      out.decimal(movement.amount());
    }
    out.whole(activity.timestamp());
  }

  private static Activity readActivity(Decoder in) {
    int kind = in.octet();
    return switch (kind) {
      case FILL ->
          new Fill(
              in.text(),
              in.text(),
              in.name(),
              Side.valueOf(in.text()),
              in.decimal(),
              in.decimal(),
              in.decimal(),
              in.decimal(),
              in.whole());
      case CASH -> new CashMovement(in.text(), in.text(), in.decimal(), in.whole());
      default -> throw Decoder.unknownKind(kind);
    };
  }
}
