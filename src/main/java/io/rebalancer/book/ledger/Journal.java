package io.rebalancer.book.ledger;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One investor's remembered activity, in the order of its dates. An account is its opening with
 * this replayed on it, which is why the order of arrival does not matter.
 */
public final class Journal {
  /** Where an entry belongs: by its date, and then by its arrival. */
  public record Position(long timestamp, long number) implements Comparable<Position> {
    public static final Position START = new Position(Long.MIN_VALUE, Long.MIN_VALUE);

    private static final Comparator<Position> ORDER =
        Comparator.comparingLong(Position::timestamp).thenComparingLong(Position::number);

    public static Position of(JournalEntry entry) {
      return new Position(entry.activity().timestamp(), entry.number());
    }

    @Override
    public int compareTo(Position other) {
      return ORDER.compare(this, other);
    }
  }

  private final NavigableMap<Position, JournalEntry> entries = new TreeMap<>();
  private final Map<String, JournalEntry> byId = new HashMap<>();
  private final BookOutput output;

  public Journal(BookOutput output) {
    this.output = output;
  }

  public void restore(JournalEntry entry) {
    entries.put(Position.of(entry), entry);
    byId.put(entry.activity().activityId(), entry);
  }

  /** Returns false for a repeat. An activity that was refused may be sent again, corrected. */
  public boolean add(JournalEntry entry) {
    JournalEntry known = byId.get(entry.activity().activityId());
    if (known != null) {
      if (known.status() != EntryStatus.REFUSED) {
        if (!undated(known.activity()).equals(undated(entry.activity()))) {
          reject(entry, "its activityId has been used for a different activity, which stands");
        }
        return false;
      }
      remove(known);
    }
    put(entry);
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

  /** Adds an entry, or changes the status of one. A walk through {@link #after} may go on. */
  public void put(JournalEntry entry) {
    restore(entry);
    output.store(entry.key(), entry);
  }

  private void remove(JournalEntry entry) {
    entries.remove(Position.of(entry));
    byId.remove(entry.activity().activityId());
    output.store(entry.key(), null);
  }

  public int size() {
    return entries.size();
  }

  public boolean knows(String activityId) {
    return byId.containsKey(activityId);
  }

  public Collection<JournalEntry> after(Position position) {
    return entries.tailMap(position, false).values();
  }

  /** The position before an entry that is dated last, or null if another follows it. */
  public @Nullable Position beforeLast(JournalEntry entry) {
    Position position = Position.of(entry);
    if (!position.equals(entries.lastKey())) {
      return null;
    }
    Position before = entries.lowerKey(position);
    return before == null ? Position.START : before;
  }

  /** The symbols of the fills of some standings. */
  public Set<String> symbols(Predicate<EntryStatus> status) {
    return entries.values().stream()
        .filter(entry -> status.test(entry.status()) && entry.activity() instanceof Fill)
        .map(entry -> ((Fill) entry.activity()).symbol())
        .collect(Collectors.toSet());
  }

  /** Forgets some of the oldest entries, as long as they both came and are dated before a time. */
  public List<JournalEntry> forget(long before, long most) {
    List<JournalEntry> old = new ArrayList<>();
    for (JournalEntry entry : entries.values()) {
      if (old.size() >= most
          || Math.max(entry.receivedAt(), entry.activity().timestamp()) >= before) {
        break;
      }
      old.add(entry);
    }
    for (JournalEntry entry : old) {
      remove(entry);
      if (entry.status() == EntryStatus.WAITING) {
        reject(
            entry,
            "no subscription came for investor "
                + entry.activity().investorId()
                + " while it waited");
      }
    }
    return old;
  }

  public void reject(JournalEntry entry, String reason) {
    output.rejected(entry.origin(), "activity " + entry.activity().activityId() + ": " + reason);
  }
}
