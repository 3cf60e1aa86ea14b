package io.rebalancer.book.investor;

import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.catalog.ModelPortfolio;
import org.jspecify.annotations.Nullable;

/**
 * The newest version of a model.
 *
 * @param model null once it is deleted. The timestamp stays, so that an older version cannot
 *     return.
 * @param gainsTax the changes of its gains tax, since a sale follows the terms of its own time
 */
public record ModelState(
    String modelId, @Nullable ModelPortfolio model, long timestamp, GainsTaxHistory gainsTax)
    implements StateEntry {
  public static final String KEY_PREFIX = "w/";

  static ModelState unknown(String modelId) {
    return new ModelState(modelId, null, Long.MIN_VALUE, GainsTaxHistory.EMPTY);
  }

  ModelState replacedBy(@Nullable ModelPortfolio next, long time) {
    return new ModelState(
        modelId, next, time, next == null ? gainsTax : gainsTax.changedTo(next.gainsTax(), time));
  }

  @Override
  public String key() {
    return KEY_PREFIX + modelId;
  }
}
