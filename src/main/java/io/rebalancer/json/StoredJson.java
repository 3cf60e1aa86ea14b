package io.rebalancer.json;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Subscription;

/**
 * Reads the documents that the service itself wrote. The size limits on input do not apply, because
 * a document written with its defaults can be several times larger than the original.
 */
public final class StoredJson {
  private StoredJson() {}

  public static Subscription subscription(byte[] json) {
    return SubscriptionJson.read(JsonField.parseStored("subscription", json), null);
  }

  public static Market market(byte[] json) {
    return MarketJson.read(JsonField.parseStored("market", json), null);
  }

  public static Allocation allocation(byte[] json) {
    return AllocationJson.read(JsonField.parseStored("allocation", json));
  }
}
