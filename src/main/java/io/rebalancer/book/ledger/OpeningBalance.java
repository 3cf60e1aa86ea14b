package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Exchange;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.PriceSnapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * An account as a subscription gave it, plus the activity that has since expired from the journal.
 *
 * @param asOf activity dated before this is already included
 * @param firstPrices the prices that were used for cost bases that the subscription left out
 * @param explicitDate whether the subscription gave {@code accountAsOf}
 * @param sentAt activity that arrived before this is included too, even if a fast clock dated it
 *     later
 * @param statesLosses whether the subscription gave {@code washableLosses}
 */
public record OpeningBalance(
    Ledger ledger,
    long asOf,
    List<FirstPrice> firstPrices,
    boolean explicitDate,
    long sentAt,
    boolean statesLosses) {
  /**
   * If a split arrives late, the timestamp tells whether the price was from before or after it.
   *
   * @param lotIds the lots that got it; empty for a position at average cost
   */
  public record FirstPrice(String symbol, long timestamp, List<String> lotIds) {}

  public OpeningBalance {
    firstPrices = List.copyOf(firstPrices);
  }

  /** Returns true if the account, as it was given, already includes this activity. */
  public boolean includes(JournalEntry entry) {
    return cutoff().includes(entry);
  }

  public Cutoff cutoff() {
    return new Cutoff(asOf, sentAt);
  }

  /**
   * Returns true if a replayed entry counts for the {@link RunningTotals}: it is booked, or this
   * balance includes it. The latter cannot be checked against the holdings of its time, so it
   * counts even if an earlier balance refused it. Otherwise the order of arrival would matter.
   *
   * @param unsubscribedAt included activity up to this time is of a closed account
   */
  public boolean counts(JournalEntry entry, long unsubscribedAt) {
    // A new ticker takes over a wash window even where no shares were held to exchange.
    boolean isBooked =
        entry.status().isBooked()
            || (entry.status() == EntryStatus.REFUSED && entry.activity() instanceof Exchange);
    return entry.hasEffect() && (includes(entry) ? entry.timestamp() > unsubscribedAt : isBooked);
  }

  /** Sets each missing cost basis to the symbol's current price, if it has one. */
  public OpeningBalance withCostBases(
      PriceSnapshot prices, Function<String, List<StockSplit>> splits) {
    List<FirstPrice> used = new ArrayList<>(firstPrices);
    List<LedgerPosition> positions = new ArrayList<>();
    for (LedgerPosition position : ledger.positions()) {
      MarketQuotes.Price price = position.basis() == null ? prices.price(position.symbol()) : null;
      if (price == null) {
        positions.add(position);
      } else {
        used.add(new FirstPrice(position.symbol(), price.timestamp(), position.lotsLackingCost()));
        positions.add(position.withBasis(price.price(), splits.apply(position.symbol())));
      }
    }
    return with(new Ledger(ledger.cash(), positions, ledger.losses()), used);
  }

  /** Corrects a cost basis that was set from a price before this split was known. */
  public OpeningBalance adjustedFor(String symbol, StockSplit split) {
    for (FirstPrice price : firstPrices) {
      if (price.symbol().equals(symbol)) {
        Ledger corrected =
            ledger.map(
                position ->
                    position.symbol().equals(symbol)
                        ? position.withBasisAcross(split, price)
                        : position);
        return with(corrected);
      }
    }
    return this;
  }

  /** Takes over the losses of the account that it replaces, unless it states its own. */
  OpeningBalance inheriting(List<LedgerLoss> losses) {
    List<LedgerLoss> earlier = losses.stream().filter(loss -> loss.soldAt() < asOf).toList();
    return statesLosses ? this : with(new Ledger(ledger.cash(), ledger.positions(), earlier));
  }

  /** Gives the losses that its subscription stated another wash-sale window. */
  public OpeningBalance withWashSaleDays(int days) {
    List<LedgerLoss> losses =
        ledger.losses().stream().map(loss -> loss.withWashSaleDays(days)).toList();
    return statesLosses ? with(new Ledger(ledger.cash(), ledger.positions(), losses)) : this;
  }

  /** As if its subscription had given an empty {@code washableLosses}. */
  public OpeningBalance statingNoLosses() {
    Ledger without = new Ledger(ledger.cash(), ledger.positions(), List.of());
    return new OpeningBalance(without, asOf, firstPrices, explicitDate, sentAt, true);
  }

  private OpeningBalance with(Ledger other) {
    return with(other, firstPrices);
  }

  private OpeningBalance with(Ledger other, List<FirstPrice> prices) {
    return new OpeningBalance(other, asOf, prices, explicitDate, sentAt, statesLosses);
  }

  /**
   * Adds those of the entries that a replay has booked, or skipped for a later balance, as when
   * they expire from the journal.
   */
  public OpeningBalance plus(Collection<JournalEntry> entries, BookingRules rules) {
    RunningLedger running = new RunningLedger(ledger, rules);
    Set<String> traded = new HashSet<>();
    for (JournalEntry entry : entries) {
      if ((entry.status().isBooked() || entry.status() == EntryStatus.SKIPPED)
          && !includes(entry)) {
        try {
          running.book(entry);
        } catch (Refusal refusal) {
          // It was booked on another opening balance. A replay on this one would refuse it too.
          continue;
        }
        traded.addAll(entry.activity().symbols());
      }
    }
    List<FirstPrice> untraded =
        firstPrices.stream().filter(price -> !traded.contains(price.symbol())).toList();
    return with(running.toLedger(), untraded);
  }
}
