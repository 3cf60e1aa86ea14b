package io.rebalancer.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.model.catalog.OwnTerms;

/**
 * Reads the documents that the service itself wrote. The size limits on input do not apply, because
 * a document written with its defaults can be several times larger than the original.
 */
public final class StoredJson {
  private StoredJson() {}

  public static Subscription subscription(byte[] json) {
    return SubscriptionJson.read(JsonField.parseStored("subscription", json), null);
  }

  /** Takes what {@link OwnTerms} gave. */
  public static OwnTerms ownTerms(String modelId, byte[] json) {
    return new OwnTermsJson(modelId, new String(json, UTF_8));
  }

  public static ModelPortfolio model(byte[] json) {
    return ModelJson.read(JsonField.parseStored("model", json), null);
  }

  public static Market market(byte[] json) {
    return MarketJson.read(JsonField.parseStored("market", json), null);
  }

  public static Allocation allocation(byte[] json) {
    return AllocationJson.read(JsonField.parseStored("allocation", json));
  }
}
