package io.rebalancer.book.investor;

import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.OwnTerms;
import org.jspecify.annotations.Nullable;

/**
 * An investor's terms in force, with the account as it is now.
 *
 * @param ownTerms null unless the investor follows a model
 * @param modelFault why the model gives no terms, or null if it does. While there is one, the terms
 *     of {@code subscription} must not be solved.
 */
public record AccountView(
    Subscription subscription,
    long accountVersion,
    @Nullable String lastActivityId,
    @Nullable OwnTerms ownTerms,
    @Nullable String modelFault) {
  public AccountView(
      Subscription subscription, long accountVersion, @Nullable String lastActivityId) {
    this(subscription, accountVersion, lastActivityId, null, null);
  }
}
