package io.rebalancer.book.investor;

import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.catalog.ModelPortfolio;
import org.jspecify.annotations.Nullable;

/**
 * The newest version of a model.
 *
 * @param model null once it is deleted. The timestamp stays, so that an older version cannot
 *     return.
 */
public record ModelState(String modelId, @Nullable ModelPortfolio model, long timestamp)
    implements StateEntry {
  public static final String KEY_PREFIX = "w/";

  @Override
  public String key() {
    return KEY_PREFIX + modelId;
  }
}
