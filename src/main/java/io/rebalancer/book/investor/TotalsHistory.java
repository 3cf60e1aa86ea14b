package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.LossSales;
import io.rebalancer.book.ledger.Reserve;
import io.rebalancer.book.ledger.RunningTotals;
import io.rebalancer.book.ledger.YearTotals;
import java.time.MonthDay;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values from which a replay works out an investor's {@code reserve}, {@code yearToDate} and
 * {@code lossSales}. For each, the newest subscription that gave it and was not refused counts.
 * That subscription may be years old, so only its numbers are kept here.
 *
 * @param stated in the order of their timestamps
 * @param unstated the fills that have expired from the journal, for as long as no subscription
 *     gives a {@code yearToDate}
 * @param unstatedLossSales the same for {@code lossSales}
 */
public record TotalsHistory(
    List<StatedTotals> stated, YearTotals unstated, LossSales unstatedLossSales) {
  public static final TotalsHistory EMPTY =
      new TotalsHistory(List.of(), YearTotals.NONE, LossSales.NONE);

  public TotalsHistory {
    stated =
        List.copyOf(
            stated.stream().sorted(Comparator.comparingLong(StatedTotals::timestamp)).toList());
  }

  TotalsHistory plus(@Nullable StatedTotals added) {
    return added == null ? this : with(Stream.concat(stated.stream(), Stream.of(added)).toList());
  }

  /** The totals before the journal's first entry. */
  RunningTotals opening(LongPredicate isRefused, MonthDay yearStart) {
    Reserve reserve = Reserve.NONE;
    YearTotals yearTotals = unstated;
    LossSales lossSales = unstatedLossSales;
    for (StatedTotals each : stated) {
      if (!isRefused.test(each.number())) {
        reserve = requireNonNullElse(each.reserve(), reserve);
        yearTotals = requireNonNullElse(each.yearTotals(), yearTotals);
        lossSales = requireNonNullElse(each.lossSales(), lossSales);
      }
    }
    return new RunningTotals(reserve, yearTotals, lossSales, yearStart);
  }

  /** Counts an entry that has left the journal. */
  TotalsHistory after(JournalEntry expired, MonthDay yearStart) {
    return new TotalsHistory(
        stated.stream().map(each -> each.after(expired, yearStart)).toList(),
        unstated.after(expired, yearStart),
        unstatedLossSales.after(expired));
  }

  /** What is left after an unsubscribe with this timestamp. */
  TotalsHistory withoutUpTo(long timestamp) {
    return new TotalsHistory(
        stated.stream().filter(each -> each.timestamp() > timestamp).toList(),
        unstated.datedAt() > timestamp ? unstated : YearTotals.NONE,
        unstated.datedAt() > timestamp ? unstatedLossSales : LossSales.NONE);
  }

  TotalsHistory without(long number) {
    return with(stated.stream().filter(each -> each.number() != number).toList());
  }

  TotalsHistory withTimestamps(LongUnaryOperator change) {
    return with(
        stated.stream()
            .map(each -> each.withTimestamp(change.applyAsLong(each.timestamp())))
            .toList());
  }

  /** Drops what has been superseded by a subscription that can no longer be refused. */
  TotalsHistory pruned(LongPredicate mayBeRefused) {
    Deque<StatedTotals> kept = new ArrayDeque<>();
    boolean reserveIsFinal = false;
    boolean yearIsFinal = false;
    boolean lossSalesAreFinal = false;
    for (int i = stated.size() - 1; i >= 0; i--) {
      StatedTotals each = stated.get(i);
      boolean givesReserve = each.reserve() != null && !reserveIsFinal;
      boolean givesYear = each.yearTotals() != null && !yearIsFinal;
      boolean givesLossSales = each.lossSales() != null && !lossSalesAreFinal;
      if (givesReserve || givesYear || givesLossSales) {
        kept.addFirst(each);
      }
      if (!mayBeRefused.test(each.number())) {
        reserveIsFinal |= givesReserve;
        yearIsFinal |= givesYear;
        lossSalesAreFinal |= givesLossSales;
      }
    }
    return with(List.copyOf(kept));
  }

  private TotalsHistory with(List<StatedTotals> others) {
    return others.equals(stated) ? this : new TotalsHistory(others, unstated, unstatedLossSales);
  }
}
