package io.rebalancer.book.ledger;

import io.rebalancer.book.event.RejectionSink;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.state.StateSink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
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
 * One investor's recent activity, sorted by timestamp. The account is the journal replayed on the
 * opening balance, so the order of arrival does not matter.
 */
public final class Journal {
  /** A place in the journal, ordered by timestamp and then by arrival. */
  public record Cursor(long timestamp, long number) implements Comparable<Cursor> {
    public static final Cursor START = new Cursor(Long.MIN_VALUE, Long.MIN_VALUE);

    private static final Comparator<Cursor> ORDER =
        Comparator.comparingLong(Cursor::timestamp).thenComparingLong(Cursor::number);

    static Cursor of(JournalEntry entry) {
      return new Cursor(entry.activity().timestamp(), entry.number());
    }

    @Override
    public int compareTo(Cursor other) {
      return ORDER.compare(this, other);
    }
  }

  private final NavigableMap<Cursor, JournalEntry> entries = new TreeMap<>();
  private final Map<String, JournalEntry> byId = new HashMap<>();
  private final StateSink store;
  private final RejectionSink rejections;

  public Journal(StateSink store, RejectionSink rejections) {
    this.store = store;
    this.rejections = rejections;
  }

  public void restore(JournalEntry entry) {
    entries.put(Cursor.of(entry), entry);
    byId.put(entry.activity().activityId(), entry);
  }

  /** Returns false for a duplicate. An activity that was refused may be sent again, corrected. */
  public boolean add(JournalEntry entry) {
    JournalEntry known = byId.get(entry.activity().activityId());
    if (known != null) {
      if (known.status() != EntryStatus.REFUSED) {
        // Timestamps are not compared: an activity without one gets that of its Kafka record.
        if (!known.activity().withTimestamp(0).equals(entry.activity().withTimestamp(0))) {
          reject(entry, "its activityId has been used for a different activity, which stands");
        }
        return false;
      }
      remove(known);
    }
    put(entry);
    return true;
  }

  /**
   * Adds an entry, or changes the status of one. It is safe during an iteration of {@link #after}.
   */
  void put(JournalEntry entry) {
    restore(entry);
    store.store(entry);
  }

  private void remove(JournalEntry entry) {
    entries.remove(Cursor.of(entry));
    byId.remove(entry.activity().activityId());
    store.store(entry.key(), null);
  }

  public int size() {
    return entries.size();
  }

  public boolean contains(String activityId) {
    return byId.containsKey(activityId);
  }

  /** In the order of their timestamps. */
  public Collection<JournalEntry> entries() {
    return Collections.unmodifiableCollection(entries.values());
  }

  /** Nothing expires until this time has passed out of the retention. */
  public long firstEntryAt() {
    return entries.isEmpty() ? Long.MAX_VALUE : retainedFrom(entries.firstEntry().getValue());
  }

  private static long retainedFrom(JournalEntry entry) {
    return Math.max(entry.receivedAt(), entry.activity().timestamp());
  }

  Collection<JournalEntry> after(Cursor cursor) {
    return entries.tailMap(cursor, false).values();
  }

  /** The cursor just before an entry if that is the last one, or else null. */
  public @Nullable Cursor beforeLast(JournalEntry entry) {
    Cursor cursor = Cursor.of(entry);
    if (!cursor.equals(entries.lastKey())) {
      return null;
    }
    Cursor before = entries.lowerKey(cursor);
    return before == null ? Cursor.START : before;
  }

  /** The symbols named by the entries with a matching status. */
  public Set<String> symbols(Predicate<EntryStatus> status) {
    return entries.values().stream()
        .filter(entry -> status.test(entry.status()))
        .flatMap(entry -> entry.activity().symbols().stream())
        .collect(Collectors.toSet());
  }

  /** Removes the oldest entries, up to a limit, that both arrived and are dated before a time. */
  public List<JournalEntry> expire(long before, long limit) {
    List<JournalEntry> expired = new ArrayList<>();
    for (JournalEntry entry : entries.values()) {
      if (expired.size() >= limit || retainedFrom(entry) >= before) {
        break;
      }
      expired.add(entry);
    }
    for (JournalEntry entry : expired) {
      remove(entry);
      if (entry.status() == EntryStatus.WAITING) {
        reject(
            entry,
            "no subscription came for investor "
                + entry.activity().investorId()
                + " while it waited");
      }
    }
    return expired;
  }

  public void reject(JournalEntry entry, String reason) {
    rejections.rejected(
        entry.source(), "activity " + entry.activity().activityId() + ": " + reason);
  }
}
