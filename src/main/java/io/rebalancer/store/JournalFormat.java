package io.rebalancer.store;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.ledger.GainsOutcome;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.ledger.Placement;
import io.rebalancer.book.ledger.Valuation;
import java.time.ZoneId;

/**
 * The stored form of a {@link JournalEntry}. Version 2 adds {@code mayBeRounded}. Version 3 adds
 * the types of activity other than a fill and cash, corrections, a fill's currency and lots, and
 * the entry's placement, valuation and outcome. Version 4 adds a fill's order.
 */
final class JournalFormat {
  private JournalFormat() {}

  static void write(Encoder out, JournalEntry entry) {
    ActivityFormat.write(out.varLong(entry.number()), entry.sent());
    SourceRecordFormat.write(out, entry.source())
        .varLong(entry.receivedAt())
        .text(entry.status().name())
        .flag(entry.mayBeRounded())
        .optional(entry.placement(), JournalFormat::writePlacement)
        .optional(
            entry.valuation(),
            (to, each) ->
                to.text(each.zone().getId())
                    .optional(each.rate(), Encoder::decimal)
                    .flag(each.guessed()))
        .optional(entry.outcome(), JournalFormat::writeOutcome);
  }

  static JournalEntry read(Decoder in) {
    long number = in.varLong();
    Activity sent = ActivityFormat.read(in);
    SourceRecord source = SourceRecordFormat.read(in);
    long receivedAt = in.varLong();
    EntryStatus status = EntryStatus.valueOf(in.text());
    boolean mayBeRounded = in.version() >= 2 && in.flag();
    if (in.version() < 3) {
      boolean counted = status == EntryStatus.BOOKED || status == EntryStatus.SKIPPED;
      return new JournalEntry(
          number,
          sent,
          source,
          receivedAt,
          status,
          mayBeRounded,
          null,
          counted ? Valuation.PLAIN : null,
          null);
    }
    return new JournalEntry(
        number,
        sent,
        source,
        receivedAt,
        status,
        mayBeRounded,
        in.optional(
            from -> new Placement(from.varLong(), from.varLong(), from.varLong(), from.varLong())),
        in.optional(
            from ->
                new Valuation(
                    ZoneId.of(from.text()), from.optional(Decoder::decimal), from.flag())),
        in.optional(JournalFormat::readOutcome));
  }

  private static void writePlacement(Encoder out, Placement place) {
    out.varLong(place.timestamp())
        .varLong(place.rank())
        .varLong(place.firstDatedAt())
        .varLong(place.firstReceivedAt());
  }

  private static void writeOutcome(Encoder out, GainsOutcome outcome) {
    out.varLong(outcome.digest())
        .varLong(outcome.pages())
        .list(outcome.gains(), (to, gain) -> to.varLong(gain.timestamp()).decimal(gain.amount()))
        .optional(outcome.lossSaleOn(), Encoder::date);
  }

  private static GainsOutcome readOutcome(Decoder in) {
    return new GainsOutcome(
        in.varLong(),
        (int) in.varLong(),
        in.list(from -> new GainsOutcome.DatedGain(from.varLong(), from.decimal())),
        in.optional(Decoder::date));
  }
}
