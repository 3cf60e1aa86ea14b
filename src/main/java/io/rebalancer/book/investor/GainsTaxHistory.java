package io.rebalancer.book.investor;

import io.rebalancer.model.GainsTax;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code gainsTax} over time, of a model or of the subscriptions that have been dropped from a
 * {@link SubscriptionHistory}, since a sale follows the terms of its own time.
 *
 * @param changes oldest first
 */
public record GainsTaxHistory(List<GainsTaxChange> changes) {
  public static final GainsTaxHistory EMPTY = new GainsTaxHistory(List.of());

  /**
   * A repeat matters only if a different subscription arrives late and is dated before it, so few
   * are kept.
   */
  private static final int MAX_WITH_REPEATS = 16;

  private static final int MAX_CHANGES = 1_000;

  /** The terms that a subscription brought into force, or null for none. */
  public record GainsTaxChange(long timestamp, long number, @Nullable GainsTax terms) {}

  public GainsTaxHistory {
    changes =
        changes.stream()
            .sorted(
                Comparator.comparingLong(GainsTaxChange::timestamp)
                    .thenComparingLong(GainsTaxChange::number))
            .toList();
  }

  /** Adds a model's terms, unless they are the last again. */
  GainsTaxHistory changedTo(@Nullable GainsTax terms, long time) {
    if (!changes.isEmpty() && Objects.equals(changes.get(changes.size() - 1).terms(), terms)) {
      return this;
    }
    return new GainsTaxHistory(
            Stream.concat(changes.stream(), Stream.of(new GainsTaxChange(time, 0, terms))).toList())
        .pruned();
  }

  /** Leaves out the changes that were over by this time. */
  GainsTaxHistory since(long time) {
    int first = 0;
    while (first + 1 < changes.size() && changes.get(first + 1).timestamp() <= time) {
      first++;
    }
    return new GainsTaxHistory(changes.subList(first, changes.size()));
  }

  /**
   * Adds versions' gains taxes. One that a model brought is left out if a later subscription had
   * already replaced its follower.
   *
   * @param endOf the timestamp of the subscription that replaces a version
   */
  GainsTaxHistory plus(
      List<SubscriptionVersion> versions, ToLongFunction<SubscriptionVersion> endOf) {
    List<GainsTaxChange> all = new ArrayList<>(changes);
    for (SubscriptionVersion version : versions) {
      for (GainsTaxChange change : version.gainsTaxChanges()) {
        if (change.timestamp() == version.timestamp()
            || change.timestamp() < endOf.applyAsLong(version)) {
          all.add(change);
        }
      }
    }
    return new GainsTaxHistory(all);
  }

  GainsTaxHistory pruned() {
    List<GainsTaxChange> kept = new ArrayList<>();
    GainsTax before = null;
    for (int i = Math.max(0, changes.size() - MAX_CHANGES); i < changes.size(); i++) {
      GainsTaxChange change = changes.get(i);
      if (i >= changes.size() - MAX_WITH_REPEATS || !Objects.equals(change.terms(), before)) {
        kept.add(change);
      }
      before = change.terms();
    }
    return new GainsTaxHistory(kept);
  }

  GainsTaxHistory withoutUpTo(long timestamp) {
    return new GainsTaxHistory(
        changes.stream().filter(each -> each.timestamp() > timestamp).toList());
  }

  boolean hasAnyTax() {
    return changes.stream().anyMatch(each -> each.terms() != null);
  }

  @Nullable GainsTax at(long time) {
    for (int i = changes.size() - 1; i >= 0; i--) {
      if (changes.get(i).timestamp() <= time) {
        return changes.get(i).terms();
      }
    }
    return null;
  }
}
