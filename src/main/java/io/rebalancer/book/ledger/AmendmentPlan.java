package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Messages;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which entries of a journal its cancels and corrections leave out. It depends on what is in the
 * journal, and not on the order of arrival.
 *
 * <p>An amendment that is cancelled or refused has never been, so what it named counts again. Of
 * the corrections of one activity that are not corrected themselves, the newest counts.
 */
final class AmendmentPlan {
  static final AmendmentPlan EMPTY = new AmendmentPlan(new Amendments(id -> null), Map.of());

  private static final Comparator<JournalEntry> BY_AGE =
      Comparator.<JournalEntry>comparingLong(entry -> entry.sent().timestamp())
          .thenComparing(JournalEntry::activityId);

  private final Amendments amendments;
  private final Map<String, String> refusedCorrections;
  private final Set<String> cancelled = new HashSet<>();
  private final Set<String> waiting;
  private final Set<String> circular;

  /**
   * Works out the plan.
   *
   * @param refusedCorrections by id, the reasons for those that the account cannot take
   */
  AmendmentPlan(Amendments amendments, Map<String, String> refusedCorrections) {
    this.amendments = amendments;
    this.refusedCorrections = refusedCorrections;
    List<JournalEntry> linked = amendments.linked();
    waiting = amendments.waiting();
    circular = amendments.ids();
    circular.removeAll(waiting);
    linked.forEach(entry -> circular.remove(entry.activityId()));
    cancelNamed(linked);
    cancelRivals(linked);
  }

  /**
   * Goes from the ends of the chains to their starts, so that each entry's fate is known when it is
   * reached.
   */
  private void cancelNamed(List<JournalEntry> linked) {
    Set<String> replaced = new HashSet<>();
    for (int i = linked.size() - 1; i >= 0; i--) {
      JournalEntry entry = linked.get(i);
      boolean stands = counts(entry);
      if (entry.replaces() != null && (stands || replaced.contains(entry.activityId()))) {
        replaced.add(entry.replaces());
        cancelled.add(entry.replaces());
      }
      if (entry.cancels() != null && stands) {
        cancelled.add(entry.cancels());
      }
    }
  }

  private void cancelRivals(List<JournalEntry> linked) {
    Map<String, String> originals = new HashMap<>();
    Map<String, JournalEntry> newest = new HashMap<>();
    for (JournalEntry entry : linked) {
      String replaces = entry.replaces();
      if (replaces == null) {
        continue;
      }
      String original = originals.getOrDefault(replaces, replaces);
      originals.put(entry.activityId(), original);
      if (counts(entry) && entry.cancels() == null) {
        JournalEntry rival = newest.putIfAbsent(original, entry);
        if (rival != null) {
          boolean wins = BY_AGE.compare(entry, rival) > 0;
          newest.put(original, wins ? entry : rival);
          cancelled.add((wins ? rival : entry).activityId());
        }
      }
    }
  }

  /** The plan in which one more correction is refused. */
  AmendmentPlan refusing(JournalEntry correction, String reason) {
    Map<String, String> refused = new HashMap<>(refusedCorrections);
    refused.put(correction.activityId(), reason);
    return new AmendmentPlan(amendments, refused);
  }

  boolean counts(JournalEntry entry) {
    return statusIfLeftOut(entry) == null;
  }

  @Nullable EntryStatus statusIfLeftOut(JournalEntry entry) {
    String id = entry.activityId();
    if (cancelled.contains(id)) {
      return EntryStatus.CANCELLED;
    }
    if (waiting.contains(id)) {
      return EntryStatus.PENDING;
    }
    return circular.contains(id) || refusedCorrections.containsKey(id) ? EntryStatus.REFUSED : null;
  }

  /** The reason for an entry that the plan refuses. */
  String reason(JournalEntry entry) {
    return refusedCorrections.getOrDefault(
        entry.activityId(),
        "it names "
            + Messages.list(entry.amended())
            + ", which leads to a circle of cancels and corrections");
  }
}
