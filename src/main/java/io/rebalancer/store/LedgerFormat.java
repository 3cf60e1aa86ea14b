package io.rebalancer.store;

import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.LedgerLoss;
import io.rebalancer.book.ledger.LedgerLot;
import io.rebalancer.book.ledger.LedgerPosition;
import java.util.List;

/**
 * The stored form of a {@link Ledger}, which is part of an investor's value. Before version 4 it
 * had no lots and no losses, so each position opens at average cost, as one undated lot.
 */
final class LedgerFormat {
  private LedgerFormat() {}

  static Encoder write(Encoder out, Ledger ledger) {
    return out.decimal(ledger.cash())
        .list(ledger.positions(), LedgerFormat::writePosition)
        .list(ledger.losses(), LedgerFormat::writeLoss);
  }

  static Ledger read(Decoder in) {
    return new Ledger(
        in.decimal(),
        in.list(LedgerFormat::readPosition),
        in.version() < 4 ? List.of() : in.list(LedgerFormat::readLoss));
  }

  private static void writePosition(Encoder out, LedgerPosition position) {
    out.text(position.symbol())
        .decimal(position.shares())
        .optional(position.basis(), Encoder::decimal)
        .varLong(position.datedAt())
        .list(position.lots(), LedgerFormat::writeLot);
  }

  private static LedgerPosition readPosition(Decoder in) {
    return new LedgerPosition(
        in.name(),
        in.decimal(),
        in.optional(Decoder::decimal),
        in.varLong(),
        in.version() < 4 ? List.of() : in.list(LedgerFormat::readLot));
  }

  private static void writeLot(Encoder out, LedgerLot lot) {
    out.text(lot.id())
        .decimal(lot.shares())
        .optional(lot.cost(), Encoder::decimal)
        .optional(lot.acquired(), Encoder::date)
        .optional(lot.heldSince(), Encoder::date);
  }

  private static LedgerLot readLot(Decoder in) {
    return new LedgerLot(
        in.text(),
        in.decimal(),
        in.optional(Decoder::decimal),
        in.optional(Decoder::date),
        in.optional(Decoder::date));
  }

  private static void writeLoss(Encoder out, LedgerLoss loss) {
    out.text(loss.symbol())
        .optional(loss.activityId(), Encoder::text)
        .optional(loss.lotId(), Encoder::text)
        .time(loss.sold())
        .decimal(loss.shares())
        .decimal(loss.amount())
        .varLong(loss.daysHeld())
        .date(loss.lastDay())
        .varLong(loss.datedAt());
  }

  private static LedgerLoss readLoss(Decoder in) {
    return new LedgerLoss(
        in.name(),
        in.optional(Decoder::text),
        in.optional(Decoder::text),
        in.time(),
        in.decimal(),
        in.decimal(),
        in.varLong(),
        in.date(),
        in.varLong());
  }
}
