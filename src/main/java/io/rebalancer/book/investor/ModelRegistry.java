package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All the models that a book knows. It never asks the clock, so that all books agree, whatever
 * their lag.
 */
public final class ModelRegistry {
  private final Map<String, ModelState> byId = new HashMap<>();
  private final StateSink store;
  private final ModelListener listener;
  private ModelCatalog catalog = ModelCatalog.EMPTY;

  public ModelRegistry(StateSink store, ModelListener listener) {
    this.store = store;
    this.listener = listener;
  }

  public void restore(ModelState state) {
    byId.put(state.modelId(), state);
    catalog =
        state.model() == null ? catalog.without(state.modelId()) : catalog.with(state.model());
  }

  /**
   * Replaces a model, or with null deletes it, unless the present version is newer or it would make
   * a cycle.
   *
   * @return the ids of the models whose followers get other terms
   */
  public Set<String> replace(
      String modelId, @Nullable ModelPortfolio model, long timestamp, SourceRecord source) {
    ModelState before = state(modelId);
    if (timestamp < before.timestamp()) {
      return Set.of();
    }
    if (model != null) {
      try {
        catalog.requireNoCycle(model);
      } catch (InvalidInputException cycle) {
        listener.modelRefused(source, requireNonNull(cycle.within("model").getMessage()));
        return Set.of();
      }
    }
    ModelState after = before.replacedBy(model, timestamp);
    restore(after);
    store.store(after);
    listener.modelChanged(after);
    return Objects.equals(model, before.model()) ? Set.of() : catalog.affectedBy(modelId);
  }

  ModelCatalog catalog() {
    return catalog;
  }

  ModelState state(String modelId) {
    return requireNonNullElse(byId.get(modelId), ModelState.unknown(modelId));
  }
}
