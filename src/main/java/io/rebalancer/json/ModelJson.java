package io.rebalancer.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.EventChecks;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.model.internal.InputRange;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the model document. Invalid input throws {@link InvalidInputException}. */
public final class ModelJson {
  static final String DOCUMENT = "model";

  private ModelJson() {}

  public static ModelPortfolio read(byte[] json) {
    return read(JsonField.parse(DOCUMENT, json), null);
  }

  /** Reads a document that may leave its id out, but may not give another. */
  public static ModelPortfolio read(byte[] json, String modelId) {
    return read(JsonField.parse(DOCUMENT, json), modelId);
  }

  static ModelPortfolio read(JsonField source, @Nullable String expectedId) {
    source.allowOnly("modelId", "weights", "models", "terms");
    String id = DocumentIds.resolve(source, "modelId", expectedId);
    source.check(() -> EventChecks.name("modelId", id));
    Map<String, Double> weights = weights(source, "weights");
    Map<String, Double> parts = weights(source, "models");
    double total =
        Stream.concat(weights.values().stream(), parts.values().stream())
            .mapToDouble(Double::doubleValue)
            .sum();
    if (total > InputRange.LARGEST_WEIGHT_SUM) {
      throw source
          .get(parts.isEmpty() ? "weights" : "models")
          .invalid(
              "%s to %s, but must sum to at most 1"
                  .formatted(
                      parts.isEmpty() || weights.isEmpty() ? "sum" : "and weights sum",
                      (float) total));
    }
    Map<String, Object> terms = source.get("terms", ModelJson::checkedTerms, Map.of());
    if (weights.isEmpty() && parts.isEmpty() && terms.isEmpty()) {
      throw source.invalid("is empty, but must have weights, models or terms");
    }
    ModelPortfolio model =
        new ModelPortfolio(
            id,
            weights,
            parts,
            new String(DocumentWriter.document(terms, DocumentWriter::parsedFields), UTF_8),
            source.find("terms", given -> provisional(given).gainsTax()));
    source.check(() -> ModelCatalog.EMPTY.requireNoCycle(model));
    return model;
  }

  /** Reads a problem's list of models. */
  static ModelCatalog readAll(JsonField list) {
    ModelCatalog catalog = ModelCatalog.EMPTY;
    for (JsonField item : list.items(each -> each)) {
      ModelPortfolio model = read(item, null);
      ModelCatalog others = catalog;
      if (others.find(model.modelId()) != null) {
        throw item.get("modelId").mustBe("different from that of every other model");
      }
      item.check(() -> others.requireNoCycle(model));
      catalog = others.with(model);
    }
    return catalog;
  }

  private static Map<String, Double> weights(JsonField source, String field) {
    Map<String, Double> weights =
        source.get(field, each -> each.members(ModelJson::weight), Map.of());
    source.check(() -> weights.keySet().forEach(name -> EventChecks.name(field, name)));
    return weights;
  }

  private static double weight(JsonField source) {
    double weight = source.fraction();
    if (weight < 0 || weight > 1) {
      throw source.mustBe("a fraction from 0 to 1 (0.05 is 5%)");
    }
    return weight;
  }

  private static Map<String, Object> checkedTerms(JsonField terms) {
    if (terms.has("benchmark")) {
      throw terms
          .get("benchmark")
          .invalid("is not one of a model's terms. Give it as the model's weights");
    }
    for (String field : terms.fields().keySet()) {
      if (SubscriptionJson.ACCOUNT_FIELDS.contains(field)
          || SubscriptionJson.ID_FIELDS.contains(field)) {
        throw terms
            .get(field)
            .invalid("belongs to a single account, so give it in the subscription");
      }
    }
    terms.allowOnly(SubscriptionJson.TERM_FIELDS.toArray(String[]::new));
    provisional(terms);
    return terms.fields();
  }

  /** The policy of a follower that states none itself. */
  public static Policy policyOf(ModelPortfolio model) {
    return provisional(terms(model)).policy();
  }

  private static Subscription provisional(JsonField terms) {
    Map<String, Object> asSubscription = terms.fields();
    asSubscription.put("marketId", "any");
    return OwnTermsJson.provisional(terms.withFields(asSubscription), "any");
  }

  static JsonField terms(ModelPortfolio model) {
    return JsonField.parseStored(DOCUMENT, model.terms().getBytes(UTF_8));
  }

  public static byte[] write(ModelPortfolio model) {
    return DocumentWriter.document(model, ModelJson::write);
  }

  private static void write(DocumentWriter writer, ModelPortfolio model) throws IOException {
    writer.text("modelId", model.modelId());
    if (!model.weights().isEmpty()) {
      writer.numbers("weights", model.weights());
    }
    if (!model.parts().isEmpty()) {
      writer.numbers("models", model.parts());
    }
    Map<String, Object> terms = terms(model).fields();
    writer.object("terms", terms.isEmpty() ? null : terms, DocumentWriter::parsedFields);
  }
}
