package io.rebalancer.book.event;

import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.OwnTerms;
import org.jspecify.annotations.Nullable;

/**
 * New terms for an investor, and a new account if the subscription has one.
 *
 * @param subscription for a follower of a model, its account with {@link OwnTerms#provisional}
 *     terms
 * @param ownTerms null unless it follows a model
 */
public record SubscriptionUpdate(
    Subscription subscription, @Nullable OwnTerms ownTerms, long timestamp) implements Event {
  public SubscriptionUpdate(Subscription subscription, long timestamp) {
    this(subscription, null, timestamp);
  }

  @Override
  public String investorId() {
    return subscription.investorId();
  }
}
