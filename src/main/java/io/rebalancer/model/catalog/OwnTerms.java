package io.rebalancer.model.catalog;

import io.rebalancer.model.Subscription;

/** What a subscription that follows a model states itself, apart from its account. */
public interface OwnTerms {
  String modelId();

  /**
   * The terms in force: these, and the model's where these are silent.
   *
   * @throws InvalidInputException if the model or a part of it is missing, or if the terms do not
   *     fit each other
   */
  Subscription resolve(ModelCatalog models);

  /** Terms by which to keep the account until its model comes. They must never be solved. */
  Subscription provisional();

  /** A subscription document with no account. */
  String json();
}
