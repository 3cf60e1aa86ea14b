package io.rebalancer.json;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Position;
import io.rebalancer.model.Side;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.util.List;

/** The allocation document. */
public final class AllocationJson {
  private AllocationJson() {}

  /** Writes money without binary noise, and prices, shares and variances in full. */
  public static byte[] write(Allocation allocation) {
    return DocumentWriter.document(allocation, AllocationWriter::write);
  }

  /** Reads an allocation. Unknown fields are passed over, since a later release may add some. */
  public static Allocation read(byte[] json) {
    return read(JsonField.parse("allocation", json));
  }

  static Allocation read(JsonField node) {
    return new Allocation(
        node.get("investorId").text(),
        node.get("marketId").text(),
        node.get("status").choice(Status.class),
        node.has("sequence") ? stamp(node) : null,
        node.find("capital", JsonField::number),
        node.get("positions").items(AllocationJson::position),
        node.get("trades").items(AllocationJson::trade),
        node.has("variance") ? figures(node) : null,
        node.get("binding", rules -> rules.items(JsonField::text), List.of()),
        node.find("solver", AllocationJson::solver),
        node.find("diagnosis", AllocationJson::diagnosis),
        node.get("warnings").items(JsonField::text));
  }

  private static Allocation.Stamp stamp(JsonField node) {
    return new Allocation.Stamp(
        node.get("sequence").whole(),
        node.find("asOf", JsonField::instant),
        node.get("accountVersion").whole(),
        node.find("lastActivityId", JsonField::text));
  }

  private static Allocation.Figures figures(JsonField node) {
    return new Allocation.Figures(
        node.get("fees").number(),
        node.get("taxes").number(),
        node.get("cash").number(),
        node.get("expectedReturn").number(),
        node.get("variance").number(),
        node.get("volatility").number());
  }

  private static Position position(JsonField node) {
    return new Position(
        node.get("symbol").text(),
        node.get("lots").number(),
        node.get("shares").number(),
        node.get("price").number(),
        node.get("value").number(),
        node.get("weight").number());
  }

  private static Trade trade(JsonField node) {
    return new Trade(
        node.get("symbol").text(),
        node.get("side").choice(Side.class),
        node.get("lots").number(),
        node.get("shares").number(),
        node.get("value").number(),
        node.get("fee").number(),
        node.get("tax").number());
  }

  private static SolverReport solver(JsonField node) {
    return new SolverReport(
        node.get("method").choice(SolverMethod.class),
        node.get("lowerBound").number(),
        node.find("gap", JsonField::number),
        node.get("warmStarted").flag(),
        node.get("nodes").whole(),
        node.get("millis").number());
  }

  private static Diagnosis diagnosis(JsonField node) {
    return new Diagnosis(
        node.get("message").text(),
        node.get("remedies", remedies -> remedies.items(AllocationJson::remedy), List.of()));
  }

  private static Diagnosis.Remedy remedy(JsonField node) {
    return new Diagnosis.Remedy(
        node.get("parameter").text(), node.find("value", JsonField::number));
  }
}
