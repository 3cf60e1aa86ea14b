package io.rebalancer.book.investor;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.GainsTaxHistory.GainsTaxChange;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One subscription record, kept while it is in force or could come into force.
 *
 * @param number its place in the order of arrival
 * @param terms without an account, a reserve or the year's totals
 * @param opening null in an update that keeps the account
 * @param link null unless it follows a model, from which {@code terms} are then worked out
 */
public record SubscriptionVersion(
    long number,
    long timestamp,
    Subscription terms,
    @Nullable OpeningBalance opening,
    SourceRecord source,
    ValidationStatus validation,
    @Nullable ModelLink link) {

  /** Whether it fits its market. An unchecked version counts as valid until the market arrives. */
  public enum ValidationStatus {
    UNCHECKED,
    ACCEPTED,
    REFUSED
  }

  boolean isRefused() {
    return validation == ValidationStatus.REFUSED;
  }

  SubscriptionVersion with(ValidationStatus other) {
    return new SubscriptionVersion(number, timestamp, terms, opening, source, other, link);
  }

  SubscriptionVersion with(OpeningBalance other) {
    return new SubscriptionVersion(number, timestamp, terms, other, source, validation, link);
  }

  SubscriptionVersion withTimestamp(long time) {
    return new SubscriptionVersion(number, time, terms, opening, source, validation, link);
  }

  SubscriptionVersion with(Subscription resolved, ModelLink other) {
    return new SubscriptionVersion(number, timestamp, resolved, opening, source, validation, other);
  }

  /**
   * Its gains tax from its own timestamp on, and any that its model brought later, oldest first.
   */
  List<GainsTaxChange> gainsTaxChanges() {
    if (link == null || awaitsModel()) {
      return List.of(new GainsTaxChange(timestamp, number, terms.gainsTax()));
    }
    List<GainsTaxChange> changes = new ArrayList<>();
    for (GainsTaxChange each : link.gainsTax().changes()) {
      long since = changes.isEmpty() ? timestamp : Math.max(timestamp, each.timestamp());
      changes.add(new GainsTaxChange(since, number, each.terms()));
    }
    return changes;
  }

  /** Returns true while its gains tax is unknown, because its model has never come. */
  boolean awaitsModel() {
    return link != null && link.gainsTax().changes().isEmpty();
  }

  boolean follows(String modelId) {
    return link != null && link.modelId().equals(modelId);
  }
}
