package io.rebalancer.book.investor;

import io.rebalancer.model.catalog.OwnTerms;
import org.jspecify.annotations.Nullable;

/**
 * How a subscription follows a model.
 *
 * @param fault why the model gives no terms, or null if it does. The subscription then keeps its
 *     last terms for its ledger, and waits.
 * @param gainsTax each gains tax that the subscription has had. The first counts from its start. It
 *     is empty while that is unknown.
 */
public record ModelLink(OwnTerms ownTerms, @Nullable String fault, GainsTaxHistory gainsTax) {
  static ModelLink unresolved(OwnTerms ownTerms) {
    return new ModelLink(
        ownTerms, "model " + ownTerms.modelId() + " is missing", GainsTaxHistory.EMPTY);
  }

  ModelLink withFault(@Nullable String other) {
    return new ModelLink(ownTerms, other, gainsTax);
  }

  public String modelId() {
    return ownTerms.modelId();
  }
}
