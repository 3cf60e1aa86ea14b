package io.rebalancer.web.view;

import io.rebalancer.json.StoredJson;
import io.rebalancer.model.Market;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** One version of a market. It is parsed when first needed, since a large one takes a while. */
public final class CachedMarket {
  private final String id;
  private final byte[] document;
  private final CountDownLatch replaced = new CountDownLatch(1);
  private @Nullable Market market;

  CachedMarket(String id, byte[] document) {
    this.id = id;
    this.document = document;
  }

  public String id() {
    return id;
  }

  public byte[] document() {
    return document;
  }

  public synchronized Market market() {
    if (market == null) {
      market = StoredJson.market(document);
    }
    return market;
  }

  /** Waits for this version to be replaced or deleted. Returns false on a timeout. */
  public boolean isReplacedWithin(Duration timeout) {
    return Latches.opensWithin(replaced, timeout);
  }

  void markReplaced() {
    replaced.countDown();
  }
}
