package io.rebalancer.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.investor.ModelState;
import io.rebalancer.json.ModelJson;
import io.rebalancer.json.StoredJson;
import io.rebalancer.model.catalog.OwnTerms;

/** The stored forms of a model, and of a follower's own terms. Both hold their JSON. */
final class ModelFormat {
  private ModelFormat() {}

  static void write(Encoder out, ModelState state) {
    out.text(state.modelId())
        .optional(state.model(), (to, model) -> to.block(ModelJson.write(model)))
        .varLong(state.timestamp());
    GainsTaxFormat.write(out, state.gainsTax());
  }

  static ModelState read(Decoder in) {
    return new ModelState(
        in.text(),
        in.optional(from -> StoredJson.model(from.block())),
        in.varLong(),
        GainsTaxFormat.read(in));
  }

  static void writeOwnTerms(Encoder out, OwnTerms terms) {
    out.text(terms.modelId()).block(terms.json().getBytes(UTF_8));
  }

  static OwnTerms readOwnTerms(Decoder in) {
    return StoredJson.ownTerms(in.name(), in.block());
  }
}
