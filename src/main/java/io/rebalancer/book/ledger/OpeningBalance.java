package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.PriceSnapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * An account as a subscription gave it, plus the activity that has since been forgotten.
 *
 * @param asOf activity dated before this is in it already
 * @param firstPrices those at which the cost bases that were left out have been fixed
 * @param ownDate whether the subscription gave {@code accountAsOf}
 * @param sentAt activity that had come before this is in it too, even if a fast clock dated it
 *     later
 */
public record OpeningBalance(
    Ledger ledger, long asOf, List<FirstPrice> firstPrices, boolean ownDate, long sentAt) {
  /** Its time tells on which side of a split it was, should one come late. */
  public record FirstPrice(String symbol, long timestamp) {}

  public OpeningBalance {
    firstPrices = List.copyOf(firstPrices);
  }

  /** Whether the account, as it was given, holds this activity already. */
  public boolean includes(JournalEntry entry) {
    return entry.activity().timestamp() < asOf || entry.receivedAt() < sentAt;
  }

  /** Fixes each cost basis that was left out, and that has a price by now. */
  public OpeningBalance priced(PriceSnapshot sheet, Function<String, List<StockSplit>> splits) {
    List<FirstPrice> used = new ArrayList<>(firstPrices);
    List<LedgerPosition> stakes = new ArrayList<>();
    for (LedgerPosition stake : ledger.stakes()) {
      MarketQuotes.Price price = stake.basis() == null ? sheet.price(stake.symbol()) : null;
      if (price == null) {
        stakes.add(stake);
      } else {
        used.add(new FirstPrice(stake.symbol(), price.timestamp()));
        stakes.add(stake.withBasis(price.price(), splits.apply(stake.symbol())));
      }
    }
    return new OpeningBalance(new Ledger(ledger.cash(), stakes), asOf, used, ownDate, sentAt);
  }

  /** Corrects a cost basis that was fixed before a split was known. */
  public OpeningBalance after(String symbol, StockSplit split) {
    for (FirstPrice price : firstPrices) {
      if (price.symbol().equals(symbol)) {
        Ledger corrected =
            ledger.map(
                stake ->
                    stake.symbol().equals(symbol)
                        ? stake.withBasisAcross(split, price.timestamp())
                        : stake);
        return new OpeningBalance(corrected, asOf, firstPrices, ownDate, sentAt);
      }
    }
    return this;
  }

  /** Takes in the entries that leave the journal. */
  public OpeningBalance absorb(
      List<JournalEntry> entries, Function<String, List<StockSplit>> splits) {
    RunningLedger running = new RunningLedger(ledger, splits);
    Set<String> traded = new HashSet<>();
    for (JournalEntry entry : entries) {
      Activity activity = entry.activity();
      if (entry.status().counts() && !includes(entry)) {
        try {
          running.book(entry);
        } catch (RunningLedger.Refusal refusal) {
          // It counted in another opening. A replay on this one would have left it out too.
          continue;
        }
        if (activity instanceof Fill fill) {
          traded.add(fill.symbol());
        }
      }
    }
    List<FirstPrice> untraded =
        firstPrices.stream().filter(price -> !traded.contains(price.symbol())).toList();
    return new OpeningBalance(running.toLedger(), asOf, untraded, ownDate, sentAt);
  }
}
