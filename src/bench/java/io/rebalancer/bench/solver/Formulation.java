package io.rebalancer.bench.solver;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A problem as a mixed-integer quadratic program, in basis points of capital.
 *
 * <p>It is strong for tickets and minimum fees, and weak for a power of the size, which takes a
 * binary for each lot.
 */
final class Formulation {
  private static final double BP = 1e4;
  private static final double EDGE = 1e-9;
  private static final int MAX_LOTS = 1_000_000;

  private interface AssetCost {
    double of(int asset, int lots);
  }

  private record CostRow(AssetCost cost, double limit, Map<Integer, Double> row) {}

  final MixedIntegerProgram program = new MixedIntegerProgram();
  private final Problem problem;
  private final Limits limits;
  private final List<CostRow> costRows = new ArrayList<>();
  private final int[] trade;

  /** An asset's weight is offset + scale × this variable. */
  private final int[] weight;

  private final double[] scale;
  private final double[] offset;
  private boolean empty;

  /** The dense form has no variable but the trades. The other minimises a sum of squares. */
  Formulation(Problem problem, boolean withCharges, boolean dense) {
    this.problem = problem;
    limits = problem.subscription().limits();
    int size = problem.size();
    trade = new int[size];
    weight = new int[size];
    scale = new double[size];
    offset = new double[size];
    addCaps(withCharges);
    for (int i = 0; i < size && !empty; i++) {
      addTrade(i);
      weight[i] = dense ? trade[i] : program.variable(0, problem.isLocked(i) ? BP : top(), false);
      scale[i] = dense ? step(i) : 1;
      offset[i] = dense ? base(i) : 0;
      if (!dense) {
        Map<Integer, Double> link = program.row(base(i), base(i));
        link.put(weight[i], 1.0);
        link.put(trade[i], -step(i));
      }
    }
    addRules();
    RiskForms.columns(problem).forEach(dense ? this::addProducts : this::addSquare);
  }

  /** A divisible asset must be free of every rule that is not linear. */
  static boolean accepts(Problem problem) {
    Subscription terms = problem.subscription();
    Limits linear =
        Limits.builder()
            .maxWeight(terms.limits().maxWeight())
            .maxCash(terms.limits().maxCash())
            .groups(terms.limits().groups())
            .build();
    return problem.capital() > 0
        && IntStream.range(0, problem.size())
            .allMatch(
                i -> {
                  Asset asset = problem.market().asset(i);
                  double charged =
                      problem.fee(i, 1)
                          + problem.fee(i, -1)
                          + problem.tax(i, 1)
                          + problem.tax(i, -1);
                  return asset.divisible()
                      ? charged == 0 && linear.equals(terms.limits())
                      : problem.capital() / problem.price(i) / asset.lotSize() < MAX_LOTS;
                });
  }

  boolean isEmpty() {
    return empty;
  }

  Portfolio portfolio(List<Double> values) {
    double[] shares = new double[problem.size()];
    Arrays.setAll(
        shares,
        i ->
            Math.max(
                0,
                shares(
                    i, isDivisible(i) ? values.get(trade[i]) : Math.rint(values.get(trade[i])))));
    return Portfolio.of(problem, shares);
  }

  private void addCaps(boolean withCharges) {
    Subscription terms = problem.subscription();
    double perMoney = BP / problem.capital();
    if (withCharges && !terms.fees().isEmpty()) {
      addCostRow((i, lots) -> perMoney * problem.fee(i, lots * lotSize(i)), BP * terms.feeCap());
    }
    if (withCharges && !terms.taxes().isEmpty()) {
      addCostRow((i, lots) -> perMoney * problem.tax(i, lots * lotSize(i)), BP * terms.taxCap());
    }
    if (limits.maxTurnover() != null) {
      addCostRow((i, lots) -> Math.abs(lots) * step(i), BP * limits.maxTurnover());
    }
    if (limits.maxPositions() != null) {
      addCostRow(
          (i, lots) -> problem.isPosition(i, shares(i, lots)) ? 1 : 0, limits.maxPositions());
    }
  }

  private void addCostRow(AssetCost cost, double limit) {
    costRows.add(new CostRow(cost, limit, program.row(-MixedIntegerProgram.OPEN, limit)));
  }

  private void addTrade(int i) {
    double lowest = -base(i) / step(i);
    double highest = (top() - base(i)) / step(i);
    if (isDivisible(i)) {
      trade[i] = program.variable(lowest, highest, false);
      return;
    }
    IntStream tried =
        problem.isLocked(i)
            ? IntStream.of(0)
            : IntStream.rangeClosed(
                (int) Math.ceil(lowest - EDGE), (int) Math.floor(highest + EDGE));
    int[] allowed = tried.filter(lots -> isAllowed(i, lots)).toArray();
    empty = allowed.length == 0;
    if (!empty) {
      trade[i] = program.variable(allowed[0], allowed[allowed.length - 1], true);
      LotGrid.tie(
          program,
          trade[i],
          allowed,
          costRows.stream()
              .map(costRow -> new LotGrid.Cost(lots -> costRow.cost.of(i, lots), costRow.row))
              .toList());
    }
  }

  private boolean isAllowed(int i, int lots) {
    boolean tooSmall =
        !problem.isLocked(i)
            && base(i) + lots * step(i) < BP * requireNonNullElse(limits.minWeight(), 0.0) - EDGE;
    double value = Math.abs(lots) * lotSize(i) * problem.price(i);
    return !(problem.isPosition(i, shares(i, lots)) && (tooSmall || problem.isExcluded(i)))
        && (lots == 0 || value >= requireNonNullElse(limits.minTradeValue(), 0.0) - EDGE)
        && costRows.stream().allMatch(costRow -> costRow.cost.of(i, lots) <= costRow.limit + EDGE);
  }

  private void addRules() {
    double budget = BP * problem.budget() / problem.capital();
    double onCash = problem.market().cashReturn();
    onWeights(budget - BP * requireNonNullElse(limits.maxCash(), 1.0), budget, i -> 1);
    Double target = problem.subscription().targetReturn();
    if (target != null) {
      onWeights(
          10 * (BP * target - onCash * budget),
          MixedIntegerProgram.OPEN,
          i -> 10 * (problem.market().asset(i).expectedReturn() - onCash));
    }
    limits
        .groups()
        .forEach(
            (group, band) ->
                onWeights(
                    BP * band.min(),
                    BP * band.max(),
                    i -> group.equals(problem.market().asset(i).group()) ? 1 : 0));
  }

  private Map<Integer, Double> onWeights(double low, double high, IntToDoubleFunction coefficient) {
    double fixed =
        IntStream.range(0, weight.length)
            .mapToDouble(i -> coefficient.applyAsDouble(i) * offset[i])
            .sum();
    Map<Integer, Double> terms = program.row(low - fixed, high - fixed);
    for (int i = 0; i < weight.length; i++) {
      if (coefficient.applyAsDouble(i) != 0) {
        terms.put(weight[i], coefficient.applyAsDouble(i) * scale[i]);
      }
    }
    return terms;
  }

  /** The objective is BP times the variance of the weights as fractions. */
  private void addSquare(double[] column) {
    int exposure = program.variable(-MixedIntegerProgram.OPEN, MixedIntegerProgram.OPEN, false);
    double tracked = -exposureAtZero(column);
    onWeights(tracked, tracked, i -> column[i] / Math.sqrt(BP)).put(exposure, -1.0);
    program.products.add(new MixedIntegerProgram.Product(exposure, exposure, 1));
  }

  private void addProducts(double[] column) {
    double atZero = exposureAtZero(column);
    program.constant += atZero * atZero;
    int[] used = IntStream.range(0, column.length).filter(i -> column[i] != 0).toArray();
    for (int i : used) {
      program.linear.merge(
          weight[i], 2 * atZero * column[i] * scale[i] / Math.sqrt(BP), Double::sum);
      for (int j : used) {
        program.products.add(
            new MixedIntegerProgram.Product(
                weight[i], weight[j], column[i] * scale[i] * column[j] * scale[j] / BP));
      }
    }
  }

  private double exposureAtZero(double[] column) {
    return IntStream.range(0, column.length)
            .mapToDouble(i -> column[i] * (offset[i] - BP * problem.benchmarkWeight(i)))
            .sum()
        / Math.sqrt(BP);
  }

  private double top() {
    return BP
        * Math.min(
            requireNonNullElse(limits.maxWeight(), 1.0), problem.budget() / problem.capital());
  }

  private double step(int i) {
    return BP * problem.price(i) * lotSize(i) / problem.capital();
  }

  private double base(int i) {
    return BP * problem.price(i) * problem.held(i) / problem.capital();
  }

  private double shares(int i, double lots) {
    return problem.held(i) + lots * lotSize(i);
  }

  private double lotSize(int i) {
    return problem.market().asset(i).lotSize();
  }

  private boolean isDivisible(int i) {
    return problem.market().asset(i).divisible();
  }
}
