package io.rebalancer.solver.cuttingplane;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes the iterates and cuts as text, in lots as the paper does. */
final class Trace {
  private static final MathContext DIGITS = new MathContext(7);

  private final TradeSpace space;
  private final @Nullable Consumer<String> lines;
  private long iterates;

  Trace(TradeSpace space, @Nullable Consumer<String> lines) {
    this.space = space;
    this.lines = lines;
  }

  void note(String text) {
    if (lines != null) {
      lines.accept(text);
    }
  }

  void iterate(double[] x, double value, List<String> violated, boolean improves) {
    if (lines == null) {
      return;
    }
    StringJoiner lots = new StringJoiner(", ", "(", ")");
    for (double count : space.lots(x)) {
      lots.add(number(count));
    }
    String verdict =
        improves
            ? "the best so far"
            : violated.isEmpty() ? "no better" : "breaks " + String.join(", ", violated);
    note(
        "iterate "
            + iterates++
            + ": lots "
            + lots
            + ", objective "
            + number(value)
            + ", "
            + verdict);
  }

  /** The paper's cut on the objective, from its gradient with respect to the lots. */
  void gradientCut(UnaryOperator<double[]> gradientAt, double[] x, boolean fractional) {
    if (lines != null) {
      double[] gradient = gradientAt.apply(x);
      cut("the objective", gradient, " < ", number(Cut.dot(gradient, space.lots(x))), fractional);
    }
  }

  /** A cut on the loss, in money. */
  void lossCut(Cut cut, boolean fractional) {
    if (lines == null) {
      return;
    }
    double money = space.problem.capital() / cut.etaCoefficient;
    double limit = money * limitOnWeights(cut);
    cut(
        "the objective",
        space.vector(i -> money * cut.slope[i] * space.domain(i).step),
        limit < 0 ? " <= loss - " : " <= loss + ",
        number(Math.abs(limit)),
        fractional);
  }

  private double limitOnWeights(Cut cut) {
    return cut.limit + Cut.dot(cut.slope, space.vector(i -> space.domain(i).held));
  }

  void ruleCut(String rule, Cut cut, boolean fractional) {
    if (lines == null) {
      return;
    }
    Cut inLots =
        Cut.atMost(space.vector(i -> cut.slope[i] * space.domain(i).step), limitOnWeights(cut));
    cut(rule, inLots.slope, " <= ", number(inLots.limit), fractional);
  }

  private void cut(String on, double[] slope, String relation, String limit, boolean fractional) {
    StringJoiner sum = new StringJoiner(" ").setEmptyValue("0");
    boolean first = true;
    for (int i = 0; i < slope.length; i++) {
      if (slope[i] != 0) {
        String sign = first ? (slope[i] < 0 ? "-" : "") : (slope[i] < 0 ? "- " : "+ ");
        sum.add(sign + number(Math.abs(slope[i])) + " " + symbol(i));
        first = false;
      }
    }
    note("  cut on " + on + (fractional ? ", between lots: " : ": ") + sum + relation + limit);
  }

  void branch(BoxSplit split) {
    if (lines != null) {
      AllowedTrades domain = space.domain(split.asset());
      String symbol = symbol(split.asset());
      note(
          "  branch: "
              + symbol
              + " <= "
              + number(domain.lots(split.left()))
              + " or "
              + symbol
              + " >= "
              + number(domain.lots(split.right())));
    }
  }

  private String symbol(int asset) {
    return space.problem.market().asset(asset).symbol();
  }

  static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
