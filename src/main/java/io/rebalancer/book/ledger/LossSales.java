package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Exchange;
import io.rebalancer.book.event.Fill;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The date of each symbol's last sale at a loss: stated dates, and the sales since. */
public record LossSales(Map<String, LocalDate> dates, Cutoff cutoff) {
  public static final LossSales NONE = new LossSales(Map.of(), Cutoff.NONE);

  public LossSales {
    dates = Collections.unmodifiableMap(new TreeMap<>(dates));
  }

  /** The dates after an activity. A new ticker takes over the date of the old one. */
  public LossSales after(JournalEntry entry) {
    if (entry.activity() instanceof Exchange exchange) {
      return with(exchange.into(), dates.get(exchange.symbol()), entry);
    }
    return entry.outcome() != null && entry.activity() instanceof Fill fill
        ? with(fill.symbol(), entry.outcome().lossSaleOn(), entry)
        : this;
  }

  private LossSales with(String symbol, @Nullable LocalDate date, JournalEntry entry) {
    if (date == null
        || cutoff.includes(entry)
        || !date.isAfter(dates.getOrDefault(symbol, LocalDate.MIN))) {
      return this;
    }
    Map<String, LocalDate> changed = new TreeMap<>(dates);
    changed.put(symbol, date);
    return new LossSales(changed, cutoff);
  }
}
