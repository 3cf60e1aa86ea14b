package io.rebalancer.json;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Position;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.model.Trade;
import java.io.IOException;

/**
 * Writes one allocation. Its single values come before its lists, so that a reader who wants a
 * summary can stop early.
 */
final class AllocationWriter {
  private static final int FRACTION_DECIMALS = 12;
  private static final int MILLIS_DECIMALS = 4;

  /** Shares are tidied by at most this many, which is well below the least trade. */
  private static final double SHARE_NOISE = 1e-10;

  /** Or by this fraction of capital, which even thousands of positions keep below the tolerance. */
  private static final double VALUE_NOISE = 1e-15;

  private final double capital;
  private final int moneyDecimals;

  private AllocationWriter(double capital) {
    this.capital = Math.abs(capital);
    // Sums are good to about 14 digits of capital. Small accounts keep at least 9.
    int wholeDigits = this.capital > 0 ? (int) Math.floor(Math.log10(this.capital)) + 1 : 3;
    int wanted = Math.min(15, Math.max(6, 9 - wholeDigits));
    moneyDecimals = Math.max(2, Math.min(wanted, 14 - wholeDigits));
  }

  static void write(DocumentWriter out, Allocation allocation) throws IOException {
    AllocationWriter writer =
        new AllocationWriter(allocation.capital() == null ? 0 : allocation.capital());
    out.text("investorId", allocation.investorId());
    out.text("marketId", allocation.marketId());
    out.text("status", allocation.status().name());
    if (allocation.stamp() != null) {
      stamp(out, allocation.stamp());
    }
    if (allocation.capital() != null) {
      out.rounded("capital", allocation.capital(), writer.moneyDecimals);
    }
    if (allocation.figures() != null) {
      writer.figures(out, allocation.figures());
    }
    out.object("solver", allocation.solver(), AllocationWriter::solver);
    out.objects("positions", allocation.positions(), writer::position);
    out.objects("trades", allocation.trades(), writer::trade);
    out.texts("binding", allocation.binding());
    out.object(
        "diagnosis",
        allocation.diagnosis(),
        (fields, diagnosis) -> diagnosis(fields, diagnosis, allocation.status()));
    out.texts("warnings", allocation.warnings());
  }

  private static void stamp(DocumentWriter out, Allocation.Stamp stamp) throws IOException {
    out.whole("sequence", stamp.sequence());
    out.text("asOf", stamp.asOf() == null ? null : stamp.asOf().toString());
    out.whole("accountVersion", stamp.accountVersion());
    out.text("lastActivityId", stamp.lastActivityId());
  }

  private void figures(DocumentWriter out, Allocation.Figures figures) throws IOException {
    out.rounded("fees", figures.fees(), moneyDecimals);
    out.rounded("taxes", figures.taxes(), moneyDecimals);
    out.rounded("cash", figures.cash(), moneyDecimals);
    out.rounded("expectedReturn", figures.expectedReturn(), FRACTION_DECIMALS);
    out.number("variance", figures.variance());
    out.rounded("volatility", figures.volatility(), FRACTION_DECIMALS);
  }

  private static void solver(DocumentWriter out, SolverReport report) throws IOException {
    out.text("method", report.method().name());
    out.number("lowerBound", report.lowerBound());
    out.number("gap", report.gap());
    out.flag("warmStarted", report.warmStarted());
    out.whole("nodes", report.nodes());
    out.rounded("millis", report.millis(), MILLIS_DECIMALS);
  }

  private void position(DocumentWriter out, Position position) throws IOException {
    out.text("symbol", position.symbol());
    sizes(out, position.lots(), position.shares(), position.value());
    out.number("price", position.price());
    out.rounded("value", position.value(), moneyDecimals);
    out.rounded("weight", position.weight(), FRACTION_DECIMALS);
  }

  private void trade(DocumentWriter out, Trade trade) throws IOException {
    out.text("symbol", trade.symbol());
    out.text("side", trade.side().name());
    sizes(out, trade.lots(), trade.shares(), trade.value());
    out.rounded("value", trade.value(), moneyDecimals);
    out.rounded("fee", trade.fee(), moneyDecimals);
    out.rounded("tax", trade.tax(), moneyDecimals);
  }

  private void sizes(DocumentWriter out, double lots, double shares, double value)
      throws IOException {
    double relativeNoise = Math.min(SHARE_NOISE / shares, VALUE_NOISE * capital / value);
    out.number("lots", tidy(lots, Math.max(relativeNoise, VALUE_NOISE)));
    out.number("shares", tidy(shares, relativeNoise));
  }

  /** Turns 0.30000000000000004 into 0.3, and leaves a size that needs all its digits. */
  private static double tidy(double size, double relativeNoise) {
    double tidied = Math.rint(size * 1e8) / 1e8;
    return size < 1e7 && Math.abs(tidied - size) <= relativeNoise * size ? tidied : size;
  }

  private static void diagnosis(DocumentWriter out, Diagnosis diagnosis, Status status)
      throws IOException {
    out.text("message", diagnosis.message());
    if (status == Status.INFEASIBLE) {
      out.objects("remedies", diagnosis.remedies(), AllocationWriter::remedy);
    }
  }

  private static void remedy(DocumentWriter out, Diagnosis.Remedy remedy) throws IOException {
    out.text("parameter", remedy.parameter());
    if (remedy.value() == null) {
      out.nothing("value");
    } else {
      out.number("value", remedy.value());
    }
  }
}
