package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.RejectionSink;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.state.StateSink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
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
  /** A place in the journal, ordered by timestamp and then by arrival. See {@link Placement}. */
  public record Cursor(long timestamp, long rank, long number) implements Comparable<Cursor> {
    public static final Cursor START = new Cursor(Long.MIN_VALUE, Long.MIN_VALUE, Long.MIN_VALUE);

    private static final Comparator<Cursor> ORDER =
        Comparator.comparingLong(Cursor::timestamp)
            .thenComparingLong(Cursor::rank)
            .thenComparingLong(Cursor::number);

    static Cursor of(JournalEntry entry) {
      return new Cursor(entry.timestamp(), entry.place().rank(), entry.number());
    }

    @Override
    public int compareTo(Cursor other) {
      return ORDER.compare(this, other);
    }
  }

  private final NavigableMap<Cursor, JournalEntry> entries = new TreeMap<>();
  private final Map<String, JournalEntry> byId = new HashMap<>();
  private final Amendments amendments = new Amendments(byId::get);
  private final CorrectedLots correctedLots = new CorrectedLots(amendments);
  private final StateSink store;
  private final RejectionSink rejections;
  private final GainsSink gains;
  private final JournalListener listener;

  public Journal(
      StateSink store, RejectionSink rejections, GainsSink gains, JournalListener listener) {
    this.store = store;
    this.rejections = rejections;
    this.gains = gains;
    this.listener = listener;
  }

  public void restore(JournalEntry entry) {
    entries.put(Cursor.of(entry), entry);
    byId.put(entry.activityId(), entry);
    amendments.add(entry);
  }

  /** Returns false for a duplicate. An activity that was refused may be sent again, corrected. */
  public boolean add(JournalEntry entry) {
    JournalEntry known = byId.get(entry.activity().activityId());
    if (known != null) {
      if (known.status() != EntryStatus.REFUSED) {
        if (!comparable(known).equals(comparable(entry))) {
          reject(entry, "its activityId has been used for a different activity, which stands");
        }
        return false;
      }
      publish(known, Realisation.NONE, null);
      remove(known);
    }
    put(entry);
    if (amendments.involves(entry)) {
      placeAmendments();
    }
    return true;
  }

  /**
   * What a repeat has in common with the first. An activity without a timestamp gets that of its
   * Kafka record, and a replay may have renamed the lots of a sale.
   */
  private Activity comparable(JournalEntry entry) {
    return correctedLots.withFirstIds(entry.sent()).withTimestamp(0);
  }

  /** See {@link CorrectedLots#asHeldIn}. */
  JournalEntry withLotsHeldIn(RunningLedger ledger, JournalEntry entry) {
    return correctedLots.asHeldIn(ledger, entry);
  }

  private void placeAmendments() {
    Map<String, Placement> placements = amendments.placements();
    for (String id : amendments.ids()) {
      JournalEntry entry = amendments.entry(id);
      if (!Objects.equals(entry.placement(), placements.get(id))) {
        entries.remove(Cursor.of(entry));
        put(entry.with(entry.sent(), placements.get(id)));
      }
    }
  }

  /**
   * Stores what a replay has found for an entry, and publishes its gains if they have changed. It
   * is safe during an iteration of {@link #after}.
   *
   * @param realised null to keep the gains that it had
   */
  JournalEntry update(
      JournalEntry entry, EntryStatus status, @Nullable Realisation realised, WorkBudget budget) {
    GainsOutcome outcome = realised == null ? entry.outcome() : realised.outcome(entry);
    if (realised != null && !Objects.equals(outcome, entry.outcome())) {
      budget.spend((long) WorkBudget.WRITE * publish(entry, realised, outcome));
    }
    JournalEntry updated = entry.with(status, outcome);
    if (!updated.equals(byId.get(entry.activityId()))) {
      put(updated);
      budget.spend(WorkBudget.WRITE);
    }
    return updated;
  }

  /** Replaces every page that the entry had. Returns their number. */
  private int publish(JournalEntry entry, Realisation realised, @Nullable GainsOutcome outcome) {
    int pages = Math.max(pages(entry.outcome()), pages(outcome));
    for (int page = 0; page < pages; page++) {
      gains.gains(entry.sent().investorId(), realised.page(entry, page));
    }
    return pages;
  }

  private static int pages(@Nullable GainsOutcome outcome) {
    return outcome == null ? 0 : outcome.pages();
  }

  private void put(JournalEntry entry) {
    JournalEntry before = byId.get(entry.activityId());
    restore(entry);
    store.store(entry);
    if (before == null || before.status() != entry.status()) {
      listener.statusChanged(
          entry, before == null ? null : before.status(), FillOrders.orderIdOf(entry.sent(), byId));
    }
  }

  /** See {@link FillOrders#notBeforeItsOrder}. */
  public Activity notBeforeItsOrder(Activity sent, long now) {
    return FillOrders.notBeforeItsOrder(sent, byId, now);
  }

  private void remove(JournalEntry entry) {
    entries.remove(Cursor.of(entry));
    byId.remove(entry.activityId());
    amendments.remove(entry);
    store.store(entry.key(), null);
  }

  /** Returns true if the entry cancels or replaces another, or is cancelled or replaced. */
  public boolean isLinked(JournalEntry entry) {
    return amendments.involves(entry);
  }

  public boolean hasAmendments() {
    return !amendments.isEmpty();
  }

  /**
   * The plan before any correction is tried. One that the opening balance includes cannot be tried,
   * so it stays refused if it was.
   */
  AmendmentPlan plan(OpeningBalance opening) {
    if (amendments.isEmpty()) {
      return AmendmentPlan.EMPTY;
    }
    Map<String, String> refused = new HashMap<>();
    for (JournalEntry entry : amendments.linked()) {
      if (entry.status() == EntryStatus.REFUSED && opening.includes(entry)) {
        refused.put(entry.activityId(), "it was refused before");
      }
    }
    return new AmendmentPlan(amendments, refused);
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
    return Math.max(entry.receivedAt(), entry.timestamp());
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

  /**
   * The oldest entries, up to about a limit, that both arrived and are dated before a time. An
   * entry stays for as long as one that is linked to it does.
   */
  public List<JournalEntry> expirable(long before, long limit) {
    List<JournalEntry> expired = new ArrayList<>();
    Map<String, JournalEntry> linked = new LinkedHashMap<>();
    for (JournalEntry entry : entries.values()) {
      if (expired.size() >= limit || retainedFrom(entry) >= before) {
        break;
      }
      if (amendments.involves(entry) && !linked.containsKey(entry.activityId())) {
        Map<String, JournalEntry> group = amendments.group(entry);
        if (group.values().stream().anyMatch(each -> retainedFrom(each) >= before)) {
          break;
        }
        linked.putAll(group);
      }
      expired.add(entry);
    }
    expired.forEach(entry -> linked.remove(entry.activityId()));
    linked.values().stream()
        .filter(entry -> !entry.hasEffect() || entry.status() == EntryStatus.WAITING)
        .forEach(expired::add);
    return expired;
  }

  /** Removes the entries that {@link #expirable} gave. */
  public void expire(List<JournalEntry> expired) {
    Map<String, JournalEntry> linked = new LinkedHashMap<>();
    for (JournalEntry entry : expired) {
      if (amendments.involves(entry) && !linked.containsKey(entry.activityId())) {
        linked.putAll(amendments.group(entry));
      }
    }
    expired.forEach(entry -> linked.remove(entry.activityId()));
    // The rest of a group would lose its links, so what they have decided becomes final.
    for (JournalEntry entry : linked.values()) {
      if (entry.isAmendment()) {
        amendments.remove(entry);
        put(entry.with(entry.activity(), entry.placement()));
      }
    }
    for (JournalEntry entry : expired) {
      remove(entry);
      if (entry.status() == EntryStatus.WAITING) {
        reject(
            entry,
            "no subscription came for investor "
                + entry.activity().investorId()
                + " while it waited");
      } else if (entry.status() == EntryStatus.PENDING) {
        reject(
            entry,
            "it names "
                + Messages.list(entry.amended())
                + ", which never came or is no longer remembered");
      }
    }
  }

  public void reject(JournalEntry entry, String reason) {
    rejections.rejected(
        entry.source(), "activity " + entry.activity().activityId() + ": " + reason);
  }
}
