package io.rebalancer.model.catalog;

import io.rebalancer.model.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A set of models, and the weights that their blends come to. It is immutable and thread-safe. */
public final class ModelCatalog {
  public static final ModelCatalog EMPTY = new ModelCatalog(Map.of());

  private static final int MAX_DEPTH = 20;

  /** A model's weights by symbol, and how many levels of blends lie below it. */
  private record Expansion(Map<String, Double> weights, int depth) {}

  private final Map<String, ModelPortfolio> byId;
  private final Map<String, Expansion> expansions = new ConcurrentHashMap<>();

  private ModelCatalog(Map<String, ModelPortfolio> byId) {
    this.byId = byId;
  }

  /** Adds or replaces a model. It does not look for a cycle: see {@link #requireNoCycle}. */
  public ModelCatalog with(ModelPortfolio model) {
    Map<String, ModelPortfolio> next = new TreeMap<>(byId);
    next.put(model.modelId(), model);
    return new ModelCatalog(next);
  }

  public ModelCatalog without(String modelId) {
    Map<String, ModelPortfolio> next = new TreeMap<>(byId);
    next.remove(modelId);
    return new ModelCatalog(next);
  }

  public @Nullable ModelPortfolio find(String modelId) {
    return byId.get(modelId);
  }

  /** In the order of their ids. */
  public List<ModelPortfolio> all() {
    return List.copyOf(byId.values());
  }

  /** Throws {@link InvalidInputException} if adding this model would make it a part of itself. */
  public void requireNoCycle(ModelPortfolio model) {
    Set<String> containing = affectedBy(model.modelId());
    for (String part : model.parts().keySet()) {
      if (containing.contains(part)) {
        String how =
            part.equals(model.modelId()) ? "is the model itself" : "contains " + model.modelId();
        throw new InvalidInputException("models." + part, how + ", which would make a cycle");
      }
    }
  }

  /** This id, and the ids of all blends that contain it at any depth, whether or not it exists. */
  public Set<String> affectedBy(String modelId) {
    Map<String, List<String>> blendsByPart = new HashMap<>();
    for (ModelPortfolio blend : byId.values()) {
      for (String part : blend.parts().keySet()) {
        blendsByPart.computeIfAbsent(part, key -> new ArrayList<>()).add(blend.modelId());
      }
    }
    Set<String> affected = new LinkedHashSet<>();
    Deque<String> next = new ArrayDeque<>(List.of(modelId));
    while (!next.isEmpty()) {
      String id = next.removeFirst();
      if (affected.add(id)) {
        next.addAll(blendsByPart.getOrDefault(id, List.of()));
      }
    }
    return affected;
  }

  /**
   * A model's own weights plus its share of each part's, by symbol.
   *
   * @throws InvalidInputException if the model or a part of it is missing, or a part has no weights
   */
  public Map<String, Double> weightsOf(String modelId) {
    ModelPortfolio model = byId.get(modelId);
    if (model == null) {
      throw new InvalidInputException("", "model " + modelId + " is missing");
    }
    return expand(model, modelId, 0).weights();
  }

  private Expansion expand(ModelPortfolio model, String root, int level) {
    Expansion expansion = expansions.get(model.modelId());
    if (level + (expansion == null ? 0 : expansion.depth()) > MAX_DEPTH) {
      throw new InvalidInputException(
          "", "model " + root + " has blends nested more than " + MAX_DEPTH + " deep");
    }
    if (expansion == null) {
      expansion = addParts(model, root, level);
      expansions.put(model.modelId(), expansion);
    }
    return expansion;
  }

  /** Adds in decimals, so that 0.6 of 0.7 is 0.42. */
  private Expansion addParts(ModelPortfolio model, String root, int level) {
    Map<String, BigDecimal> sums = new LinkedHashMap<>();
    model.weights().forEach((symbol, weight) -> sums.put(symbol, BigDecimal.valueOf(weight)));
    int depth = 0;
    for (Map.Entry<String, Double> share : model.parts().entrySet()) {
      ModelPortfolio part = byId.get(share.getKey());
      Expansion inner = part == null ? null : expand(part, root, level + 1);
      if (inner == null || inner.weights().isEmpty()) {
        throw new InvalidInputException(
            "",
            "model %s, a part of %s, %s"
                .formatted(
                    share.getKey(),
                    model.modelId(),
                    inner == null ? "is missing" : "has no weights"));
      }
      depth = Math.max(depth, inner.depth() + 1);
      BigDecimal factor = BigDecimal.valueOf(share.getValue());
      inner
          .weights()
          .forEach(
              (symbol, weight) ->
                  sums.merge(
                      symbol,
                      factor.multiply(BigDecimal.valueOf(weight), MathContext.DECIMAL128),
                      BigDecimal::add));
    }
    Map<String, Double> weights = new LinkedHashMap<>();
    sums.forEach((symbol, sum) -> weights.put(symbol, sum.doubleValue()));
    return new Expansion(Collections.unmodifiableMap(weights), depth);
  }
}
