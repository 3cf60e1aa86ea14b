package io.rebalancer.book.investor;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;

/** Is told of each subscription and unsubscribe that enters an investor's history. */
public interface TermsListener {
  /** A subscription comes as {@code UNCHECKED}, and is usually checked within the same event. */
  default void termsReceived(SubscriptionUpdate update, SourceRecord source) {}

  /** A subscription's validation has changed, as it can when its market or account comes late. */
  default void termsChecked(SubscriptionVersion version) {}

  /** An unsubscribe has ended at least one subscription. */
  default void termsEnded(Unsubscription end, SourceRecord source) {}
}
