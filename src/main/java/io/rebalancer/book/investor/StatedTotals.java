package io.rebalancer.book.investor;

import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.LossSales;
import io.rebalancer.book.ledger.Reserve;
import io.rebalancer.book.ledger.YearTotals;
import java.time.MonthDay;
import org.jspecify.annotations.Nullable;

/**
 * The {@code reserve}, {@code yearToDate} and {@code lossSales} that one subscription gave, with
 * the activity that has since expired from the journal. One that it left out is null.
 *
 * @param number that of its {@link SubscriptionVersion}, which may have been dropped since
 * @param timestamp the subscription's
 */
public record StatedTotals(
    long number,
    long timestamp,
    @Nullable Reserve reserve,
    @Nullable YearTotals yearTotals,
    @Nullable LossSales lossSales) {

  StatedTotals after(JournalEntry entry, MonthDay yearStart) {
    return new StatedTotals(
        number,
        timestamp,
        reserve == null ? null : reserve.after(entry),
        yearTotals == null ? null : yearTotals.after(entry, yearStart),
        lossSales == null ? null : lossSales.after(entry));
  }

  StatedTotals withTimestamp(long time) {
    return new StatedTotals(number, time, reserve, yearTotals, lossSales);
  }
}
