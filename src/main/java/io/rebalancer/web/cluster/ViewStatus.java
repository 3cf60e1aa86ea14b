package io.rebalancer.web.cluster;

import io.rebalancer.model.Status;
import io.rebalancer.web.view.HeldBooks;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * What an instance can answer for.
 *
 * @param assigned the books that it runs
 * @param loaded the number of investors with each status, for each book whose view it has loaded
 */
record ViewStatus(Set<Integer> assigned, Map<Integer, Map<Status, Integer>> loaded) {
  static final ViewStatus NONE = new ViewStatus(Set.of(), Map.of());

  static ViewStatus of(Set<Integer> assigned, HeldBooks books) {
    Map<Integer, Map<Status, Integer>> loaded = new HashMap<>();
    books.loaded().forEach((book, view) -> loaded.put(book, view.counts()));
    return new ViewStatus(assigned, loaded);
  }

  boolean serves(int book) {
    return loaded.containsKey(book);
  }

  boolean runsAndServes(int book) {
    return assigned.contains(book) && serves(book);
  }
}
