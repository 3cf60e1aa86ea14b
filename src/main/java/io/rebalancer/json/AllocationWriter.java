package io.rebalancer.json;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Explanation;
import io.rebalancer.model.Position;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.ToleratedBreach;
import io.rebalancer.model.Trade;
import java.io.IOException;

/**
 * Writes one allocation. Scalar fields come before the lists, so that a reader that wants only a
 * summary can stop early.
 */
final class AllocationWriter {
  private static final int FRACTION_DECIMALS = 12;
  private static final int MILLIS_DECIMALS = 4;

  /** Rounding may change a number of shares by at most this, well below the smallest trade. */
  private static final double SHARE_NOISE = 1e-10;

  /**
   * Rounding may also change a value by at most this fraction of capital. Summed over thousands of
   * positions, that stays below the feasibility tolerance.
   */
  private static final double VALUE_NOISE = 1e-15;

  private final double capital;
  private final int moneyDecimals;

  private AllocationWriter(double capital) {
    this.capital = Math.abs(capital);
    // Sums are accurate to about 14 significant digits of capital. Small accounts keep at least 9.
    int wholeDigits = this.capital > 0 ? (int) Math.floor(Math.log10(this.capital)) + 1 : 3;
    int wanted = Math.min(15, Math.max(6, 9 - wholeDigits));
    moneyDecimals = Math.max(2, Math.min(wanted, 14 - wholeDigits));
  }

  static void write(DocumentWriter writer, Allocation allocation) throws IOException {
    AllocationWriter amounts =
        new AllocationWriter(allocation.capital() == null ? 0 : allocation.capital());
    writer.text("investorId", allocation.investorId());
    writer.text("marketId", allocation.marketId());
    writer.text("status", allocation.status().name());
    if (allocation.stamp() != null) {
      stamp(writer, allocation.stamp());
    }
    if (allocation.capital() != null) {
      writer.rounded("capital", allocation.capital(), amounts.moneyDecimals);
    }
    if (allocation.figures() != null) {
      amounts.figures(writer, allocation.figures());
    }
    writer.object("solver", allocation.solver(), AllocationWriter::solver);
    writer.object("explanation", allocation.explanation(), amounts::explanation);
    writer.objects("positions", allocation.positions(), amounts::position);
    writer.objects("trades", allocation.trades(), amounts::trade);
    writer.texts("binding", allocation.binding());
    if (!allocation.tolerated().isEmpty()) {
      writer.objects("tolerated", allocation.tolerated(), AllocationWriter::breach);
    }
    writer.object(
        "diagnosis",
        allocation.diagnosis(),
        (nested, diagnosis) -> diagnosis(nested, diagnosis, allocation.status()));
    writer.texts("warnings", allocation.warnings());
  }

  private static void stamp(DocumentWriter writer, Allocation.Stamp stamp) throws IOException {
    writer.whole("sequence", stamp.sequence());
    writer.text("asOf", stamp.asOf() == null ? null : stamp.asOf().toString());
    writer.whole("accountVersion", stamp.accountVersion());
    writer.text("lastActivityId", stamp.lastActivityId());
  }

  private void figures(DocumentWriter writer, Allocation.Figures figures) throws IOException {
    writer.rounded("fees", figures.fees(), moneyDecimals);
    writer.rounded("taxes", figures.taxes(), moneyDecimals);
    if (figures.realisedGain() != null) {
      writer.rounded("realisedGain", figures.realisedGain(), moneyDecimals);
    }
    if (figures.gainsTax() != null) {
      writer.rounded("gainsTax", figures.gainsTax(), moneyDecimals);
    }
    writer.rounded("cash", figures.cash(), moneyDecimals);
    if (!Double.isNaN(figures.expectedReturn())) {
      writer.rounded("expectedReturn", figures.expectedReturn(), FRACTION_DECIMALS);
    }
    writer.number("variance", figures.variance());
    writer.rounded("volatility", figures.volatility(), FRACTION_DECIMALS);
    writer.number("loss", figures.loss());
    writer.number("lossIfHeld", figures.lossIfHeld());
  }

  private void explanation(DocumentWriter writer, Explanation explanation) throws IOException {
    writer.text("reason", explanation.reason().name());
    writer.text("summary", explanation.summary());
    writer.texts("forcedBy", explanation.forcedBy());
    writer.rounded("riskGain", explanation.riskGain(), moneyDecimals);
    writer.rounded("returnGain", explanation.returnGain(), moneyDecimals);
    writer.rounded("feeCost", explanation.feeCost(), moneyDecimals);
    writer.rounded("taxCost", explanation.taxCost(), moneyDecimals);
    writer.rounded("benefit", explanation.benefit(), moneyDecimals);
    writer.rounded("requiredBenefit", explanation.requiredBenefit(), moneyDecimals);
    if (explanation.maxBenefit() != null) {
      writer.rounded("maxBenefit", explanation.maxBenefit(), moneyDecimals);
    }
  }

  private static void breach(DocumentWriter writer, ToleratedBreach breach) throws IOException {
    writer.text("rule", breach.rule());
    writer.text("symbol", breach.symbol());
    writer.number("limit", breach.limit());
    writer.rounded("movedTo", breach.movedTo(), FRACTION_DECIMALS);
  }

  private static void solver(DocumentWriter writer, SolverReport report) throws IOException {
    writer.text("method", report.method().name());
    writer.number("lowerBound", report.lowerBound());
    writer.number("gap", report.gap());
    writer.flag("warmStarted", report.warmStarted());
    writer.whole("nodes", report.nodes());
    writer.rounded("millis", report.millis(), MILLIS_DECIMALS);
  }

  private void position(DocumentWriter writer, Position position) throws IOException {
    writer.text("symbol", position.symbol());
    sizes(writer, position.lots(), position.shares(), position.value());
    writer.number("price", position.price());
    writer.number("localPrice", position.localPrice());
    writer.rounded("value", position.value(), moneyDecimals);
    writer.rounded("weight", position.weight(), FRACTION_DECIMALS);
  }

  private void trade(DocumentWriter writer, Trade trade) throws IOException {
    writer.text("symbol", trade.symbol());
    writer.text("side", trade.side().name());
    sizes(writer, trade.lots(), trade.shares(), trade.value());
    writer.rounded("value", trade.value(), moneyDecimals);
    writer.rounded("fee", trade.fee(), moneyDecimals);
    writer.rounded("tax", trade.tax(), moneyDecimals);
    if (!trade.taxLots().isEmpty()) {
      writer.objects("taxLots", trade.taxLots(), this::soldLot);
    }
  }

  private void soldLot(DocumentWriter writer, SoldLot lot) throws IOException {
    writer.text("id", lot.id());
    writer.date("acquired", lot.acquired());
    writer.number("shares", roundOffNoise(lot.shares(), SHARE_NOISE / lot.shares()));
    writer.rounded("gain", lot.gain(), moneyDecimals);
    writer.text("term", lot.term().name());
    if (lot.disallowedLoss() > 0) {
      writer.rounded("disallowedLoss", lot.disallowedLoss(), moneyDecimals);
    }
  }

  private void sizes(DocumentWriter writer, double lots, double shares, double value)
      throws IOException {
    double relativeNoise = Math.min(SHARE_NOISE / shares, VALUE_NOISE * capital / value);
    writer.number("lots", roundOffNoise(lots, Math.max(relativeNoise, VALUE_NOISE)));
    writer.number("shares", roundOffNoise(shares, relativeNoise));
  }

  /** Turns 0.30000000000000004 into 0.3. A size that needs all its digits is left unchanged. */
  private static double roundOffNoise(double size, double relativeNoise) {
    double rounded = Math.rint(size * 1e8) / 1e8;
    return size < 1e7 && Math.abs(rounded - size) <= relativeNoise * size ? rounded : size;
  }

  private static void diagnosis(DocumentWriter writer, Diagnosis diagnosis, Status status)
      throws IOException {
    writer.text("message", diagnosis.message());
    if (status == Status.INFEASIBLE) {
      writer.objects("remedies", diagnosis.remedies(), AllocationWriter::remedy);
    }
  }

  private static void remedy(DocumentWriter writer, Diagnosis.Remedy remedy) throws IOException {
    writer.text("parameter", remedy.parameter());
    if (remedy.value() == null) {
      writer.nullField("value");
    } else {
      writer.number("value", remedy.value());
    }
  }
}
