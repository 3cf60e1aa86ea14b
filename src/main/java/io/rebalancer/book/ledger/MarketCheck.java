package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Fill;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Market;
import io.rebalancer.model.internal.Conversion;
import org.jspecify.annotations.Nullable;

/** Checks journal entries against the market of their account. */
final class MarketCheck {
  private final MarketRegistry markets;
  private final @Nullable Market market;

  MarketCheck(MarketRegistry markets, @Nullable Market market) {
    this.markets = markets;
    this.market = market;
  }

  /**
   * The entry with its valuation. It keeps one that it has counted with, unless that was a guess.
   */
  JournalEntry valued(JournalEntry entry) {
    Valuation old = entry.valuation();
    boolean known = old != null && !old.guessed();
    if (market == null
        || (known && requireNonNull(old).rate() != null && entry.status() != EntryStatus.REFUSED)) {
      return entry;
    }
    Valuation current = Valuation.of(entry.activity(), market);
    if (old == null && current.guessed() && entry.activity() instanceof Fill fill) {
      // An order may be filled after its asset has left the market, and is still in pence or euros.
      Conversion quoted = Conversion.of(markets.currencyOf(fill.symbol()), market.currency());
      current = quoted.equals(Conversion.NONE) ? current : Valuation.of(fill, market, quoted);
    }
    return known && current.guessed() ? entry : entry.with(current);
  }

  /**
   * Accepts a fill of a symbol that the market lists, that the account holds, or that has had a
   * price. The last covers an order that is filled after its asset has left the market.
   */
  EntryStatus check(JournalEntry entry, RunningLedger ledger) throws Refusal {
    if (!(entry.activity() instanceof Fill fill)) {
      return EntryStatus.BOOKED;
    }
    if (entry.valuationOrGuess().rate() == null) {
      throw new Refusal(
          "exchangeRate is missing, but %s is priced in another currency than its market's%s, so the fill needs that or a settledAmount"
              .formatted(fill.symbol(), pair(fill)));
    }
    if (entry.status() == EntryStatus.BOOKED) {
      return EntryStatus.BOOKED;
    }
    if (market == null) {
      return EntryStatus.PROVISIONAL;
    }
    // A refused fill stays refused when a price arrives. Prices cause no replay, so the account
    // would otherwise change at some unrelated later event.
    boolean known = entry.status() != EntryStatus.REFUSED && markets.hasPrice(fill.symbol());
    if (!known && market.indexOf(fill.symbol()) < 0 && !ledger.holds(fill.symbol())) {
      throw new Refusal(
          "symbol is \""
              + fill.symbol()
              + "\", but must name an asset of market "
              + market.marketId());
    }
    return EntryStatus.BOOKED;
  }

  private String pair(Fill fill) {
    Conversion conversion = Valuation.conversion(fill, market);
    return conversion == null ? "" : " (" + conversion.pair() + ")";
  }
}
