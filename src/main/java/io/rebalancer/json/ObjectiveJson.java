package io.rebalancer.json;

import io.rebalancer.model.Objective;
import io.rebalancer.model.Tolerance;
import java.io.IOException;

/** Reads and writes a subscription's objective and tolerance. */
final class ObjectiveJson {
  private static final Objective DEFAULTS = Objective.of(1);

  private ObjectiveJson() {}

  static Objective read(JsonField source) {
    source.allowOnly("riskAversion", "returnWeight", "feeWeight", "taxWeight", "minBenefit");
    double riskAversion = source.get("riskAversion").number();
    Double returnWeight = source.find("returnWeight", JsonField::number);
    double feeWeight = source.get("feeWeight", JsonField::number, DEFAULTS.feeWeight());
    double taxWeight = source.get("taxWeight", JsonField::number, DEFAULTS.taxWeight());
    double minBenefit = source.get("minBenefit", JsonField::fraction, DEFAULTS.minBenefit());
    return source.build(
        () -> new Objective(riskAversion, returnWeight, feeWeight, taxWeight, minBenefit));
  }

  static void write(DocumentWriter writer, Objective objective) throws IOException {
    writer.number("riskAversion", objective.riskAversion());
    writer.number("returnWeight", objective.returnWeight());
    writer.number("feeWeight", objective.feeWeight());
    writer.number("taxWeight", objective.taxWeight());
    writer.number("minBenefit", objective.minBenefit());
  }

  static Tolerance readTolerance(JsonField source) {
    source.allowOnly("weight", "return");
    double weight = source.get("weight", JsonField::fraction, 0.0);
    double expectedReturn = source.get("return", JsonField::fraction, 0.0);
    return source.build(() -> new Tolerance(weight, expectedReturn));
  }

  static void writeTolerance(DocumentWriter writer, Tolerance tolerance) throws IOException {
    writer.number("weight", tolerance.weight());
    writer.number("return", tolerance.expectedReturn());
  }
}
