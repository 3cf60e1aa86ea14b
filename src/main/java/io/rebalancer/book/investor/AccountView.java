package io.rebalancer.book.investor;

import io.rebalancer.model.Subscription;
import org.jspecify.annotations.Nullable;

/** An investor's terms in force, with the account as it is now. */
public record AccountView(
    Subscription subscription, long accountVersion, @Nullable String lastActivityId) {}
