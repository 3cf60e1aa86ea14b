package io.rebalancer.web.view;

import io.rebalancer.book.investor.ModelState;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.store.ModelView;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** The models that the books have accepted. */
public final class ModelIndex {
  private volatile ModelCatalog catalog = ModelCatalog.EMPTY;
  private volatile CountDownLatch nextChange = new CountDownLatch(1);

  /** The same object until a model changes. */
  public ModelCatalog catalog() {
    return catalog;
  }

  /** Waits until this version is in force, or with null none, or until the time is up. */
  public void await(String modelId, @Nullable ModelPortfolio version, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    CountDownLatch change;
    do {
      change = nextChange;
    } while (!Objects.equals(catalog.find(modelId), version)
        && Latches.opensWithin(change, Duration.ofNanos(deadline - System.nanoTime())));
  }

  void put(byte[] value) {
    ModelState state = ModelView.decode(value);
    replace(state.model() == null ? catalog.without(state.modelId()) : catalog.with(state.model()));
  }

  void clear() {
    replace(ModelCatalog.EMPTY);
  }

  private void replace(ModelCatalog next) {
    catalog = next;
    CountDownLatch change = nextChange;
    nextChange = new CountDownLatch(1);
    change.countDown();
  }
}
