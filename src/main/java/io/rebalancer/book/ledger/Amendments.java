package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.Correction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The cancels and corrections in a journal, and the links from them to the activities that they
 * name.
 */
final class Amendments {
  private final Function<String, @Nullable JournalEntry> entries;

  /** By the id of an activity, which may not have arrived, the ids of those that name it. */
  private final Map<String, Set<String>> namedBy = new LinkedHashMap<>();

  Amendments(Function<String, @Nullable JournalEntry> entries) {
    this.entries = entries;
  }

  void add(JournalEntry entry) {
    entry
        .amended()
        .forEach(
            id ->
                namedBy.computeIfAbsent(id, any -> new LinkedHashSet<>()).add(entry.activityId()));
  }

  void remove(JournalEntry entry) {
    for (String id : entry.amended()) {
      namedBy.computeIfPresent(
          id, (same, ids) -> ids.remove(entry.activityId()) && ids.isEmpty() ? null : ids);
    }
  }

  boolean isEmpty() {
    return namedBy.isEmpty();
  }

  /** Returns true if the entry amends another, or is amended. */
  boolean involves(JournalEntry entry) {
    return entry.isAmendment() || namedBy.containsKey(entry.activityId());
  }

  JournalEntry entry(String id) {
    return requireNonNull(entries.apply(id));
  }

  /** The id at the start of a chain of corrections, or this id if it is no correction's. */
  String original(String id) {
    Set<String> seen = new HashSet<>();
    String first = id;
    while (seen.add(first)) {
      JournalEntry entry = entries.apply(first);
      first = entry == null ? first : requireNonNullElse(entry.replaces(), first);
    }
    return first;
  }

  private Set<String> naming(String id) {
    return namedBy.getOrDefault(id, Set.of());
  }

  /** The ids of all the amendments. */
  Set<String> ids() {
    return namedBy.values().stream()
        .flatMap(Set::stream)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The amendments whose links all end at original activities, each after those that it names. */
  List<JournalEntry> linked() {
    Deque<String> ready = new ArrayDeque<>();
    for (String id : namedBy.keySet()) {
      JournalEntry entry = entries.apply(id);
      if (entry != null && !entry.isAmendment()) {
        ready.add(id);
      }
    }
    Map<String, Integer> linksFound = new HashMap<>();
    List<JournalEntry> linked = new ArrayList<>();
    while (!ready.isEmpty()) {
      for (String id : naming(ready.remove())) {
        if (linksFound.merge(id, 1, Integer::sum) == entry(id).amended().size()) {
          linked.add(entry(id));
          ready.add(id);
        }
      }
    }
    return linked;
  }

  /** The ids of the amendments whose links lead to an activity that has not arrived. */
  Set<String> waiting() {
    Deque<String> open = new ArrayDeque<>();
    namedBy.keySet().stream().filter(id -> entries.apply(id) == null).forEach(open::add);
    Set<String> waiting = new HashSet<>();
    while (!open.isEmpty()) {
      naming(open.remove()).stream().filter(waiting::add).forEach(open::add);
    }
    return waiting;
  }

  /** Where each linked amendment counts, by id. */
  Map<String, Placement> placements() {
    Map<String, Placement> placements = new HashMap<>();
    for (JournalEntry entry : linked()) {
      String named = requireNonNullElse(entry.cancels(), entry.amended().get(0));
      Placement place = placements.getOrDefault(named, entry(named).place());
      boolean moves = entry.cancels() == null && ((Correction) entry.sent()).dated();
      placements.put(entry.activityId(), moves ? place.movedTo(entry.sent().timestamp()) : place);
    }
    return placements;
  }

  /** An entry with all that are linked to it, directly or not, by id. */
  Map<String, JournalEntry> group(JournalEntry start) {
    Map<String, JournalEntry> group = new LinkedHashMap<>();
    Deque<String> open = new ArrayDeque<>(List.of(start.activityId()));
    while (!open.isEmpty()) {
      JournalEntry entry = entries.apply(open.remove());
      if (entry != null && group.put(entry.activityId(), entry) == null) {
        open.addAll(entry.amended());
        open.addAll(naming(entry.activityId()));
      }
    }
    return group;
  }
}
