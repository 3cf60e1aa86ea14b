package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.investor.GainsTaxHistory.GainsTaxChange;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.Objects;

/** Gives the followers of models their terms. */
final class ModelResolver {
  private final ModelRegistry models;
  private final AccountSink accounts;

  ModelResolver(ModelRegistry models, AccountSink accounts) {
    this.models = models;
    this.accounts = accounts;
  }

  /** Brings the version in force up to date with its model, if it has one. */
  void refresh(Investor investor) {
    SubscriptionVersion version = investor.subscriptions().versionWithTerms();
    if (version == null || version.link() == null) {
      return;
    }
    SubscriptionVersion next = resolve(version);
    if (!next.equals(version)) {
      SubscriptionHistory trial = SubscriptionHistory.of(investor.state());
      trial.replace(next);
      investor
          .subscriptions()
          .replace(
              accounts.fits(investor.stateWith(trial))
                  ? next
                  : waiting(version, "the account is too large to store with the model's terms"));
    }
  }

  /** The version with the terms that its model gives now, or with the reason why it gives none. */
  SubscriptionVersion resolve(SubscriptionVersion version) {
    ModelLink link = version.link();
    if (link == null) {
      return version;
    }
    try {
      Subscription terms = link.ownTerms().resolve(models.catalog());
      return version.with(
          terms, new ModelLink(link.ownTerms(), null, gainsTax(version, link, terms)));
    } catch (InvalidInputException fault) {
      return waiting(version, requireNonNull(fault.getMessage()));
    }
  }

  private static SubscriptionVersion waiting(SubscriptionVersion version, String fault) {
    ModelLink link = requireNonNull(version.link());
    return version.with(version.terms(), new ModelLink(link.ownTerms(), fault, link.gainsTax()));
  }

  /**
   * The first gains tax counts from the subscription on, and a later one from its model's change.
   */
  private GainsTaxHistory gainsTax(
      SubscriptionVersion version, ModelLink link, Subscription terms) {
    List<GainsTaxChange> changes = link.gainsTax().changes();
    long since = Long.MIN_VALUE;
    if (!changes.isEmpty()) {
      GainsTaxChange last = changes.get(changes.size() - 1);
      if (Objects.equals(last.terms(), terms.gainsTax())) {
        return link.gainsTax();
      }
      since = Math.max(last.timestamp(), models.timestampOf(link.modelId()));
    }
    return link.gainsTax()
        .plus(new GainsTaxChange(since, version.number(), terms.gainsTax()))
        .pruned();
  }
}
