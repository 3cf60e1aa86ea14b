package io.rebalancer.web;

import com.fasterxml.jackson.databind.util.RawValue;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An item of {@code GET /models}.
 *
 * @param benchmark the weights with those of the parts, or null if there is a problem
 * @param accounts how many name this model themselves
 */
record ModelLine(
    String modelId,
    Map<String, Double> weights,
    Map<String, Double> models,
    RawValue terms,
    @Nullable Map<String, Double> benchmark,
    @Nullable String problem,
    long accounts) {

  static ModelLine of(ModelPortfolio model, ModelCatalog catalog, long accounts) {
    String problem = problemOf(model.modelId(), catalog);
    return new ModelLine(
        model.modelId(),
        model.weights(),
        model.parts(),
        new RawValue(model.terms()),
        problem == null ? catalog.weightsOf(model.modelId()) : null,
        problem,
        accounts);
  }

  /** Why a model's weights cannot be worked out, or null if they can. */
  static @Nullable String problemOf(String modelId, ModelCatalog catalog) {
    try {
      catalog.weightsOf(modelId);
      return null;
    } catch (InvalidInputException unresolved) {
      return unresolved.getMessage();
    }
  }
}
