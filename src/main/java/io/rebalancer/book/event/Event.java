package io.rebalancer.book.event;

import org.jspecify.annotations.Nullable;

/** An input of a book. Timestamps are epoch milliseconds. */
public sealed interface Event
    permits Activity,
        Approval,
        MarketDeletion,
        MarketPause,
        ModelDeletion,
        ModelUpdate,
        OrderEnd,
        MarketUpdate,
        PriceUpdate,
        SubscriptionUpdate,
        Unsubscription {
  /** The investor that the event is for, or null for an event that goes to every book. */
  default @Nullable String investorId() {
    return null;
  }
}
