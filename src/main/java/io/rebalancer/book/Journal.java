package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.JournalEntry.Standing;
import io.rebalancer.model.Market;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One investor's remembered activity, in the order of its dates. An account is its opening with
 * this replayed on it, which is why the order of arrival does not matter.
 */
final class Journal {
  private static final Comparator<JournalEntry> BY_DATE =
      Comparator.<JournalEntry>comparingLong(entry -> entry.activity().timestamp())
          .thenComparingLong(JournalEntry::number);

  /**
   * The outcome of a replay.
   *
   * @param booked the entries that count now and did not before
   * @param lastId of the entry that came last of those in the account, or null if none is new to it
   */
  record Replay(Ledger ledger, List<JournalEntry> booked, @Nullable String lastId) {}

  private final List<JournalEntry> entries = new ArrayList<>();
  private final Map<String, JournalEntry> byId = new HashMap<>();
  private final BookOutput output;
  private final Markets markets;

  Journal(BookOutput output, Markets markets) {
    this.output = output;
    this.markets = markets;
  }

  void restore(JournalEntry entry) {
    entries.add(-Collections.binarySearch(entries, entry, BY_DATE) - 1, entry);
    byId.put(entry.activity().activityId(), entry);
  }

  /** Says false for a repeat. An activity that was refused may be sent again, corrected. */
  boolean add(JournalEntry entry) {
    JournalEntry known = byId.get(entry.activity().activityId());
    if (known != null) {
      if (known.standing() != Standing.REFUSED) {
        if (!undated(known.activity()).equals(undated(entry.activity()))) {
          reject(entry, "its activityId has been used for a different activity, which stands");
        }
        return false;
      }
      entries.remove(known);
      output.store(known.key(), null);
    }
    restore(entry);
    output.store(entry.key(), entry);
    return true;
  }

  /** A repeat that names no timestamp gets that of its own record. */
  private static Activity undated(Activity activity) {
    return activity instanceof Fill fill
        ? new Fill(
            fill.activityId(),
            fill.investorId(),
            fill.symbol(),
            fill.side(),
            fill.shares(),
            fill.price(),
            fill.fee(),
            fill.tax(),
            0)
        : new CashMovement(
            activity.activityId(), activity.investorId(), ((CashMovement) activity).amount(), 0);
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  boolean endsWith(JournalEntry entry) {
    return entries.get(entries.size() - 1).number() == entry.number();
  }

  /** The date of the newest entry that is in the account. */
  long newestCounted() {
    for (int i = entries.size() - 1; i >= 0; i--) {
      if (entries.get(i).standing().counts()) {
        return entries.get(i).activity().timestamp();
      }
    }
    return Long.MIN_VALUE;
  }

  boolean hasFill(String symbol, Predicate<Standing> standing) {
    return entries.stream()
        .anyMatch(
            entry ->
                standing.test(entry.standing())
                    && entry.activity() instanceof Fill fill
                    && fill.symbol().equals(symbol));
  }

  Replay replay(Opening opening, @Nullable Market market) {
    return replay(0, opening.ledger(), opening.asOf(), market);
  }

  /** Applies only the last entry, to a ledger that has all the others in it. */
  Replay replayLast(Ledger ledger, Opening opening, @Nullable Market market) {
    return replay(entries.size() - 1, ledger, opening.asOf(), market);
  }

  private Replay replay(int from, Ledger start, long asOf, @Nullable Market market) {
    Ledger ledger = start;
    List<JournalEntry> booked = new ArrayList<>();
    boolean skipped = false;
    for (int i = from; i < entries.size(); i++) {
      JournalEntry entry = entries.get(i);
      if (entry.activity().timestamp() < asOf) {
        skipped |= entry.standing() == Standing.WAITING;
        skip(i, asOf);
        continue;
      }
      try {
        Standing standing = checkSymbol(entry, ledger, market);
        ledger = ledger.book(entry.activity(), markets::splits);
        if (!entry.standing().counts()) {
          booked.add(entry);
        }
        mark(i, standing);
      } catch (Ledger.Refusal refusal) {
        if (entry.standing() != Standing.REFUSED) {
          reject(entry, requireNonNull(refusal.getMessage()));
        }
        mark(i, Standing.REFUSED);
      }
    }
    return new Replay(ledger, booked, skipped || !booked.isEmpty() ? lastInAccount(from) : null);
  }

  /** Consumers take an allocation to reflect all that they sent up to this one. */
  private String lastInAccount(int from) {
    return entries.subList(from, entries.size()).stream()
        .filter(entry -> entry.standing() != Standing.REFUSED)
        .max(Comparator.comparingLong(JournalEntry::number))
        .orElseThrow()
        .activity()
        .activityId();
  }

  private void skip(int index, long asOf) {
    JournalEntry entry = entries.get(index);
    if (entry.standing() == Standing.WAITING) {
      reject(
          entry,
          "it is dated "
              + Sentences.time(entry.activity().timestamp())
              + ", before the accountAsOf of "
              + Sentences.time(asOf)
              + ", so it is already in that account and was skipped");
    }
    if (entry.standing() != Standing.REFUSED) {
      mark(index, Standing.SKIPPED);
    }
  }

  /**
   * An order can outlive its asset's place in the market, so a symbol that has had a price is real.
   * What is held can always be sold.
   */
  private Standing checkSymbol(JournalEntry entry, Ledger ledger, @Nullable Market market)
      throws Ledger.Refusal {
    if (!(entry.activity() instanceof Fill fill) || entry.standing() == Standing.BOOKED) {
      return Standing.BOOKED;
    }
    if (market == null) {
      return Standing.PROVISIONAL;
    }
    // No price causes a replay, so a later one must not undo a refusal behind the account's back.
    boolean real = entry.standing() != Standing.REFUSED && markets.hasPrice(fill.symbol());
    if (!real && market.indexOf(fill.symbol()) < 0 && ledger.stake(fill.symbol()) == null) {
      throw new Ledger.Refusal(
          "symbol is \""
              + fill.symbol()
              + "\", but must name an asset of market "
              + market.marketId());
    }
    return Standing.BOOKED;
  }

  private void mark(int index, Standing standing) {
    if (entries.get(index).standing() != standing) {
      JournalEntry entry = entries.get(index).with(standing);
      entries.set(index, entry);
      byId.put(entry.activity().activityId(), entry);
      output.store(entry.key(), entry);
    }
  }

  /** Forgets the oldest entries, as long as they both came and are dated before a time. */
  List<JournalEntry> forget(long before) {
    List<JournalEntry> old =
        entries.stream()
            .takeWhile(entry -> Math.max(entry.receivedAt(), entry.activity().timestamp()) < before)
            .toList();
    entries.subList(0, old.size()).clear();
    for (JournalEntry entry : old) {
      byId.remove(entry.activity().activityId());
      output.store(entry.key(), null);
      if (entry.standing() == Standing.WAITING) {
        reject(
            entry,
            "no subscription came for investor "
                + entry.activity().investorId()
                + " while it waited");
      }
    }
    return old;
  }

  private void reject(JournalEntry entry, String reason) {
    output.rejected(entry.origin(), "activity " + entry.activity().activityId() + ": " + reason);
  }
}
