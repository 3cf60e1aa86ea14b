package io.rebalancer.json;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Explanation;
import io.rebalancer.model.Position;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Term;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.Trade;
import java.util.List;

/** Reads and writes the allocation document. */
public final class AllocationJson {
  private AllocationJson() {}

  /** Rounds money to drop floating-point noise. Prices, shares and variances keep all digits. */
  public static byte[] write(Allocation allocation) {
    return DocumentWriter.document(allocation, AllocationWriter::write);
  }

  /** Reads an allocation. Unknown fields are ignored, since a later release may add some. */
  public static Allocation read(byte[] json) {
    return read(JsonField.parse("allocation", json));
  }

  static Allocation read(JsonField source) {
    return new Allocation(
        source.get("investorId").text(),
        source.get("marketId").text(),
        source.get("status").choice(Status.class),
        source.has("sequence") ? stamp(source) : null,
        source.find("capital", JsonField::number),
        source.get("positions").items(AllocationJson::position),
        source.get("trades").items(AllocationJson::trade),
        source.has("variance") ? figures(source) : null,
        source.get("binding", rules -> rules.items(JsonField::text), List.of()),
        source.find("solver", AllocationJson::solver),
        source.find("diagnosis", AllocationJson::diagnosis),
        source.get("warnings").items(JsonField::text),
        source.find("explanation", AllocationJson::explanation),
        source.get("tolerated", list -> list.items(AllocationJson::breach), List.of()));
  }

  private static Allocation.Stamp stamp(JsonField source) {
    return new Allocation.Stamp(
        source.get("sequence").whole(),
        source.find("asOf", JsonField::instant),
        source.get("accountVersion").whole(),
        source.find("lastActivityId", JsonField::text));
  }

  private static Allocation.Figures figures(JsonField source) {
    return new Allocation.Figures(
        source.get("fees").number(),
        source.get("taxes").number(),
        source.get("cash").number(),
        source.get("expectedReturn", JsonField::number, Double.NaN),
        source.get("variance").number(),
        source.get("volatility").number(),
        source.find("loss", JsonField::number),
        source.find("lossIfHeld", JsonField::number),
        source.find("realisedGain", JsonField::number),
        source.find("gainsTax", JsonField::number));
  }

  private static Explanation explanation(JsonField source) {
    return new Explanation(
        source.get("reason").choice(Explanation.Reason.class),
        source.get("summary").text(),
        source.get("forcedBy").items(JsonField::text),
        source.get("riskGain").number(),
        source.get("returnGain").number(),
        source.get("feeCost").number(),
        source.get("taxCost").number(),
        source.get("requiredBenefit").number(),
        source.find("maxBenefit", JsonField::number));
  }

  private static ToleratedBreach breach(JsonField source) {
    return new ToleratedBreach(
        source.get("rule").text(),
        source.find("symbol", JsonField::text),
        source.get("limit").number(),
        source.get("movedTo").number());
  }

  private static Position position(JsonField source) {
    return new Position(
        source.get("symbol").text(),
        source.get("lots").number(),
        source.get("shares").number(),
        source.get("price").number(),
        source.get("value").number(),
        source.get("weight").number(),
        source.find("localPrice", JsonField::number));
  }

  private static Trade trade(JsonField source) {
    return new Trade(
        source.get("symbol").text(),
        source.get("side").choice(Side.class),
        source.get("lots").number(),
        source.get("shares").number(),
        source.get("value").number(),
        source.get("fee").number(),
        source.get("tax").number(),
        source.get("taxLots", lots -> lots.items(AllocationJson::soldLot), List.of()));
  }

  static SoldLot soldLot(JsonField source) {
    return new SoldLot(
        source.find("id", JsonField::text),
        source.find("acquired", JsonField::date),
        source.get("shares").number(),
        source.get("gain").number(),
        source.get("term").choice(Term.class),
        source.get("disallowedLoss", JsonField::number, 0.0));
  }

  private static SolverReport solver(JsonField source) {
    return new SolverReport(
        source.get("method").choice(SolverMethod.class),
        source.get("lowerBound").number(),
        source.find("gap", JsonField::number),
        source.get("warmStarted").flag(),
        source.get("nodes").whole(),
        source.get("millis").number());
  }

  private static Diagnosis diagnosis(JsonField source) {
    return new Diagnosis(
        source.get("message").text(),
        source.get("remedies", remedies -> remedies.items(AllocationJson::remedy), List.of()));
  }

  private static Diagnosis.Remedy remedy(JsonField source) {
    return new Diagnosis.Remedy(
        source.get("parameter").text(), source.find("value", JsonField::number));
  }
}
