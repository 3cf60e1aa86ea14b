package io.rebalancer.bench.solver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A mixed-integer program with linear rows and a quadratic objective. */
final class MixedIntegerProgram {
  static final double OPEN = Double.POSITIVE_INFINITY;

  record Variable(double low, double high, boolean integer) {}

  record Row(double low, double high, Map<Integer, Double> terms) {}

  record Product(int first, int second, double coefficient) {}

  /** The values are empty where no point was found. */
  record Result(boolean proved, List<Double> values, double millis) {}

  final List<Variable> variables = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();
  final List<Product> products = new ArrayList<>();
  final Map<Integer, Double> linear = new LinkedHashMap<>();
  double constant;

  int variable(double low, double high, boolean integer) {
    variables.add(new Variable(low, high, integer));
    return variables.size() - 1;
  }

  /** Adds a row, and gives its terms to fill in. */
  Map<Integer, Double> row(double low, double high) {
    Map<Integer, Double> terms = new LinkedHashMap<>();
    rows.add(new Row(low, high, terms));
    return terms;
  }
}
