package io.rebalancer.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.EventChecks;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.OwnTerms;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A follower's own terms, kept as a document so that it is known which fields they state. */
record OwnTermsJson(String modelId, String json) implements OwnTerms {
  /** The terms of a subscription document that has been checked. */
  static OwnTermsJson of(JsonField source, String investorId) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("investorId", investorId));
    fields.putAll(source.fields());
    SubscriptionJson.ACCOUNT_FIELDS.forEach(fields::remove);
    String modelId = source.get("modelId").text();
    source.check(() -> EventChecks.name("modelId", modelId));
    byte[] json = DocumentWriter.document(fields, DocumentWriter::parsedFields);
    return new OwnTermsJson(modelId.intern(), new String(json, UTF_8));
  }

  /** Own fields win, one at a time, and within {@code limits} one limit at a time. */
  @Override
  public Subscription resolve(ModelCatalog models) {
    JsonField own = parse();
    Map<String, Double> weights = models.weightsOf(modelId);
    JsonField inherited = ModelJson.terms(requireNonNull(models.find(modelId)));
    Map<String, Object> merged = inherited.fields();
    merged.put("benchmark", weights);
    merged.putAll(own.fields());
    merged.remove("modelId");
    if (own.has("limits") && inherited.has("limits")) {
      Map<String, Object> limits = inherited.get("limits").fields();
      limits.putAll(own.get("limits").fields());
      merged.put("limits", limits);
    }
    try {
      return SubscriptionJson.read(own.withFields(merged), null);
    } catch (InvalidInputException misfit) {
      throw new InvalidInputException(
          misfit.field(), misfit.reason() + " (with the terms of model " + modelId + ")");
    }
  }

  @Override
  public Subscription provisional() {
    return provisional(parse(), null);
  }

  private JsonField parse() {
    return JsonField.parseStored(SubscriptionJson.DOCUMENT, json.getBytes(UTF_8));
  }

  /**
   * Checks each field of terms that are incomplete. In the result, defaults take the place of the
   * fields that depend on others.
   */
  static Subscription provisional(JsonField source, @Nullable String expectedId) {
    Subscription.Builder builder =
        SubscriptionJson.builder(source, expectedId)
            .objective(Objective.of(1))
            .solver(SolverSettings.DEFAULT)
            .limits(Limits.NONE);
    return source.build(builder::build);
  }
}
