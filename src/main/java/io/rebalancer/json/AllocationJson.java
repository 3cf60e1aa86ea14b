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
    return Output.document(allocation, AllocationWriter::write);
  }

  /** Reads an allocation. Unknown fields are passed over, since a later release may add some. */
  public static Allocation read(byte[] json) {
    return read(Node.parse("allocation", json));
  }

  static Allocation read(Node node) {
    return new Allocation(
        node.get("investorId").text(),
        node.get("marketId").text(),
        node.get("status").choice(Status.class),
        node.has("sequence") ? stamp(node) : null,
        node.find("capital", Node::number),
        node.get("positions").items(AllocationJson::position),
        node.get("trades").items(AllocationJson::trade),
        node.has("variance") ? figures(node) : null,
        node.get("binding", rules -> rules.items(Node::text), List.of()),
        node.find("solver", AllocationJson::solver),
        node.find("diagnosis", AllocationJson::diagnosis),
        node.get("warnings").items(Node::text));
  }

  private static Allocation.Stamp stamp(Node node) {
    return new Allocation.Stamp(
        node.get("sequence").whole(),
        node.find("asOf", Node::instant),
        node.get("accountVersion").whole(),
        node.find("lastActivityId", Node::text));
  }

  private static Allocation.Figures figures(Node node) {
    return new Allocation.Figures(
        node.get("fees").number(),
        node.get("taxes").number(),
        node.get("cash").number(),
        node.get("expectedReturn").number(),
        node.get("variance").number(),
        node.get("volatility").number());
  }

  private static Position position(Node node) {
    return new Position(
        node.get("symbol").text(),
        node.get("lots").number(),
        node.get("shares").number(),
        node.get("price").number(),
        node.get("value").number(),
        node.get("weight").number());
  }

  private static Trade trade(Node node) {
    return new Trade(
        node.get("symbol").text(),
        node.get("side").choice(Side.class),
        node.get("lots").number(),
        node.get("shares").number(),
        node.get("value").number(),
        node.get("fee").number(),
        node.get("tax").number());
  }

  private static SolverReport solver(Node node) {
    return new SolverReport(
        node.get("method").choice(SolverMethod.class),
        node.get("lowerBound").number(),
        node.find("gap", Node::number),
        node.get("warmStarted").flag(),
        node.get("nodes").whole(),
        node.get("millis").number());
  }

  private static Diagnosis diagnosis(Node node) {
    return new Diagnosis(
        node.get("message").text(),
        node.get("remedies", remedies -> remedies.items(AllocationJson::remedy), List.of()));
  }

  private static Diagnosis.Remedy remedy(Node node) {
    return new Diagnosis.Remedy(node.get("parameter").text(), node.find("value", Node::number));
  }
}
