package io.rebalancer.book.event;

import io.rebalancer.model.Subscription;

/** New terms for an investor, and a new account if the subscription has one. */
public record SubscriptionUpdate(Subscription subscription, long timestamp) implements Event {
  @Override
  public String investorId() {
    return subscription.investorId();
  }
}
