package io.rebalancer.book.investor;

import io.rebalancer.book.investor.GainsTaxHistory.GainsTaxChange;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.InvalidInputException;
import java.util.List;

/** Gives the followers of models their terms. */
final class ModelResolver {
  private final ModelRegistry models;
  private final AccountSink accounts;

  ModelResolver(ModelRegistry models, AccountSink accounts) {
    this.models = models;
    this.accounts = accounts;
  }

  /**
   * Brings the terms in force up to date with their model. Earlier versions need only their gains
   * tax.
   */
  void refresh(Investor investor) {
    SubscriptionHistory history = investor.subscriptions();
    if (!history.followsAnyModel()) {
      return;
    }
    SubscriptionVersion inForce = history.versionWithTerms();
    SubscriptionHistory trial = SubscriptionHistory.of(investor.state());
    trial.update(each -> each.equals(inForce) ? resolve(each) : withGainsTax(each));
    if (trial.list().equals(history.list())) {
      return;
    }
    if (accounts.fits(investor.stateWith(trial))) {
      trial.list().forEach(history::replace);
    } else if (inForce != null && inForce.link() != null) {
      history.replace(
          inForce.with(
              inForce.terms(),
              inForce
                  .link()
                  .withFault("the account is too large to store with the model's terms")));
    }
  }

  /** The version with the terms that its model gives now, or with the reason why it gives none. */
  SubscriptionVersion resolve(SubscriptionVersion stale) {
    SubscriptionVersion version = withGainsTax(stale);
    ModelLink link = version.link();
    if (link == null) {
      return version;
    }
    try {
      return version.with(link.ownTerms().resolve(models.catalog()), link.withFault(null));
    } catch (InvalidInputException fault) {
      return version.with(version.terms(), link.withFault(fault.getMessage()));
    }
  }

  private SubscriptionVersion withGainsTax(SubscriptionVersion version) {
    ModelLink link = version.link();
    if (link == null) {
      return version;
    }
    GainsTax own = link.ownTerms().provisional().gainsTax();
    GainsTaxHistory taxes =
        own != null
            ? new GainsTaxHistory(List.of(new GainsTaxChange(0, 0, own)))
            : models.state(link.modelId()).gainsTax().since(version.timestamp());
    SubscriptionVersion taxed =
        version.with(version.terms(), new ModelLink(link.ownTerms(), link.fault(), taxes));
    GainsTax first = taxed.gainsTaxChanges().get(0).terms();
    // The stated losses got their wash-sale window before the gains tax was known.
    return version.awaitsModel() && first != null && version.opening() != null
        ? taxed.with(version.opening().withWashSaleDays(first.washSaleDays()))
        : taxed;
  }
}
