package io.rebalancer.model.catalog;

import io.rebalancer.model.GainsTax;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Weights and terms that are stated once, for many accounts to follow.
 *
 * @param weights by symbol
 * @param parts the weights of other models, by id. They make it a blend.
 * @param terms a JSON object with any of a subscription's terms. It stays a document, since a field
 *     that is left out differs from one at its default.
 * @param gainsTax that of the terms, which the followers' ledgers need even while they wait
 */
public record ModelPortfolio(
    String modelId,
    Map<String, Double> weights,
    Map<String, Double> parts,
    String terms,
    @Nullable GainsTax gainsTax) {
  public ModelPortfolio {
    weights = Collections.unmodifiableMap(new LinkedHashMap<>(weights));
    parts = Collections.unmodifiableMap(new LinkedHashMap<>(parts));
  }
}
