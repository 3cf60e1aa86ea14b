package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.catalog.ModelCatalog;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** All the models that a book knows. */
public final class ModelRegistry {
  private final Map<String, Long> timestamps = new HashMap<>();
  private final StateSink store;
  private final ModelListener listener;
  private ModelCatalog catalog = ModelCatalog.EMPTY;

  public ModelRegistry(StateSink store, ModelListener listener) {
    this.store = store;
    this.listener = listener;
  }

  public void restore(ModelState state) {
    timestamps.put(state.modelId(), state.timestamp());
    catalog =
        state.model() == null ? catalog.without(state.modelId()) : catalog.with(state.model());
  }

  /**
   * Replaces or deletes a model, unless the present version is newer or it would make a cycle.
   *
   * @return the ids of the models whose followers get other terms
   */
  public Set<String> replace(ModelState state, SourceRecord source, long now) {
    long present = timestampOf(state.modelId());
    if (state.timestamp() < present
        && !ClockSkew.isSuperseded(present, now, state.timestamp(), now)) {
      return Set.of();
    }
    if (state.model() != null) {
      try {
        catalog.requireNoCycle(state.model());
      } catch (InvalidInputException cycle) {
        listener.modelRefused(source, requireNonNull(cycle.within("model").getMessage()));
        return Set.of();
      }
    }
    boolean same = Objects.equals(state.model(), catalog.find(state.modelId()));
    restore(state);
    store.store(state);
    listener.modelChanged(state);
    return same ? Set.of() : catalog.affectedBy(state.modelId());
  }

  ModelCatalog catalog() {
    return catalog;
  }

  long timestampOf(String modelId) {
    return timestamps.getOrDefault(modelId, Long.MIN_VALUE);
  }
}
