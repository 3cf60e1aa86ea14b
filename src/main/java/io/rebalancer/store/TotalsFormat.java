package io.rebalancer.store;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.investor.StatedTotals;
import io.rebalancer.book.investor.TotalsHistory;
import io.rebalancer.book.ledger.Cutoff;
import io.rebalancer.book.ledger.LossSales;
import io.rebalancer.book.ledger.Reserve;
import io.rebalancer.book.ledger.YearTotals;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The stored form of a {@link TotalsHistory}, which is part of an investor's value. */
final class TotalsFormat {
  private TotalsFormat() {}

  static void write(Encoder out, TotalsHistory totals) {
    YearTotals unstated = totals.unstated();
    out.list(totals.stated(), TotalsFormat::writeStated)
        .optional(unstated.equals(YearTotals.NONE) ? null : unstated, TotalsFormat::writeYear)
        .optional(
            totals.unstatedLossSales().equals(LossSales.NONE) ? null : totals.unstatedLossSales(),
            TotalsFormat::writeLossSales);
  }

  static TotalsHistory read(Decoder in) {
    return new TotalsHistory(
        in.list(TotalsFormat::readStated),
        requireNonNullElse(in.optional(TotalsFormat::readYear), YearTotals.NONE),
        requireNonNullElse(readOptionalLossSales(in), LossSales.NONE));
  }

  private static void writeStated(Encoder out, StatedTotals stated) {
    out.varLong(stated.number())
        .varLong(stated.timestamp())
        .optional(
            stated.reserve(),
            (to, reserve) -> writeCutoff(to.decimal(reserve.amount()), reserve.cutoff()))
        .optional(stated.yearTotals(), TotalsFormat::writeYear)
        .optional(stated.lossSales(), TotalsFormat::writeLossSales);
  }

  private static StatedTotals readStated(Decoder in) {
    return new StatedTotals(
        in.varLong(),
        in.varLong(),
        in.optional(from -> new Reserve(from.decimal(), readCutoff(from))),
        in.optional(TotalsFormat::readYear),
        readOptionalLossSales(in));
  }

  private static void writeLossSales(Encoder out, LossSales sales) {
    out.list(
        List.copyOf(sales.dates().entrySet()),
        (to, sale) -> to.text(sale.getKey()).date(sale.getValue()));
    writeCutoff(out, sales.cutoff());
  }

  private static @Nullable LossSales readOptionalLossSales(Decoder in) {
    if (in.version() < 4 || !in.flag()) {
      return null;
    }
    Map<String, LocalDate> dates = new TreeMap<>();
    for (int left = in.count(); left > 0; left--) {
      dates.put(in.name(), in.date());
    }
    return new LossSales(dates, readCutoff(in));
  }

  private static void writeYear(Encoder out, YearTotals totals) {
    out.decimal(totals.fees())
        .decimal(totals.taxes())
        .decimal(totals.turnover())
        .decimal(totals.realisedGain())
        .varLong(totals.datedAt());
    writeCutoff(out, totals.cutoff());
  }

  private static YearTotals readYear(Decoder in) {
    return new YearTotals(
        in.decimal(),
        in.decimal(),
        in.decimal(),
        in.version() < 4 ? BigDecimal.ZERO : in.decimal(),
        in.varLong(),
        readCutoff(in));
  }

  private static void writeCutoff(Encoder out, Cutoff cutoff) {
    out.varLong(cutoff.asOf()).varLong(cutoff.sentAt());
  }

  private static Cutoff readCutoff(Decoder in) {
    return new Cutoff(in.varLong(), in.varLong());
  }
}
