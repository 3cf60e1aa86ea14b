package io.rebalancer.store;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.investor.StatedTotals;
import io.rebalancer.book.investor.TotalsHistory;
import io.rebalancer.book.ledger.Cutoff;
import io.rebalancer.book.ledger.Reserve;
import io.rebalancer.book.ledger.YearTotals;

/** The stored form of a {@link TotalsHistory}, which is part of an investor's value. */
final class TotalsFormat {
  private TotalsFormat() {}

  static void write(Encoder out, TotalsHistory totals) {
    YearTotals unstated = totals.unstated();
    out.list(totals.stated(), TotalsFormat::writeStated)
        .optional(unstated.equals(YearTotals.NONE) ? null : unstated, TotalsFormat::writeYear);
  }

  static TotalsHistory read(Decoder in) {
    return new TotalsHistory(
        in.list(TotalsFormat::readStated),
        requireNonNullElse(in.optional(TotalsFormat::readYear), YearTotals.NONE));
  }

  private static void writeStated(Encoder out, StatedTotals stated) {
    out.varLong(stated.number())
        .varLong(stated.timestamp())
        .optional(
            stated.reserve(),
            (to, reserve) -> writeCutoff(to.decimal(reserve.amount()), reserve.cutoff()))
        .optional(stated.yearTotals(), TotalsFormat::writeYear);
  }

  private static StatedTotals readStated(Decoder in) {
    return new StatedTotals(
        in.varLong(),
        in.varLong(),
        in.optional(from -> new Reserve(from.decimal(), readCutoff(from))),
        in.optional(TotalsFormat::readYear));
  }

  private static void writeYear(Encoder out, YearTotals totals) {
    out.decimal(totals.fees())
        .decimal(totals.taxes())
        .decimal(totals.turnover())
        .varLong(totals.datedAt());
    writeCutoff(out, totals.cutoff());
  }

  private static YearTotals readYear(Decoder in) {
    return new YearTotals(in.decimal(), in.decimal(), in.decimal(), in.varLong(), readCutoff(in));
  }

  private static void writeCutoff(Encoder out, Cutoff cutoff) {
    out.varLong(cutoff.asOf()).varLong(cutoff.sentAt());
  }

  private static Cutoff readCutoff(Decoder in) {
    return new Cutoff(in.varLong(), in.varLong());
  }
}
