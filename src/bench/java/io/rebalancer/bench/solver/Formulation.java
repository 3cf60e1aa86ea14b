package io.rebalancer.bench.solver;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.model.tax.GainsCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A problem as a mixed-integer quadratic program, in basis points of capital.
 *
 * <p>It is strong for tickets and minimum fees, and weak for a power of the size, which takes a
 * binary for each lot. A loss is stated without its constant: the return on cash and minBenefit,
 * which only decides between the program's optimum and holding.
 *
 * <p>The gains tax and the realised gain come from each holding's {@link GainsCurve}, which allows
 * for washed losses. They take binaries only where they are not convex. The sale of a remainder
 * takes one more.
 */
final class Formulation {
  static final double BP = 1e4;
  private static final double EDGE = 1e-9;
  private static final int MAX_LOTS = 1_000_000;

  private interface AssetCost {
    double of(int asset, double lots);
  }

  private interface Charges {
    double on(int asset, double tradedShares);
  }

  /** One asset's cost may be at most {@code assetLimit}, whatever the others' are. */
  private record CostRow(AssetCost cost, double assetLimit, Map<Integer, Double> row) {}

  final MixedIntegerProgram program = new MixedIntegerProgram();
  private final Problem problem;
  private final Limits limits;
  private final AppliedLimits applied;

  /** The weight of the variance in the objective. */
  private final double riskAversion;

  private final List<CostRow> costRows = new ArrayList<>();
  private final int[] trade;

  /** By asset, the sale of the whole holding where that is allowed and is not in whole lots. */
  private final LotGrid.Closing[] closing;

  /** An asset's weight is offset + scale × this variable. */
  private final int[] weight;

  private final double[] scale;
  private final double[] offset;
  private boolean empty;

  /** By asset, the parts of the traded weight. At most one of them is not 0. */
  private final Map<Integer, List<Integer>> moves = new HashMap<>();

  /** The dense form has no variable but the trades. The other minimises a sum of squares. */
  Formulation(Problem problem, boolean withCharges, boolean dense) {
    this.problem = problem;
    limits = problem.subscription().limits();
    applied = new AppliedLimits(problem);
    Objective objective = problem.subscription().objective();
    riskAversion = objective == null ? 1 : objective.riskAversion();
    int size = problem.size();
    trade = new int[size];
    closing = new LotGrid.Closing[size];
    weight = new int[size];
    scale = new double[size];
    offset = new double[size];
    Subscription terms = problem.subscription();
    Map<Integer, Double> fees =
        withCharges && !terms.fees().isEmpty()
            ? addCharges(problem::fee, applied.maxFees())
            : Map.of();
    Map<Integer, Double> taxes =
        withCharges && !terms.taxes().isEmpty()
            ? addCharges(problem::tax, applied.maxTaxes())
            : Map.of();
    Map<Integer, Double> gainsTax = addGains();
    addCaps();
    for (int i = 0; i < size && !empty; i++) {
      addTrade(i);
      weight[i] = dense ? trade[i] : program.variable(0, top(i), false);
      scale[i] = dense ? step(i) : 1;
      offset[i] = dense ? base(i) : 0;
      if (!dense) {
        Map<Integer, Double> link = program.row(base(i), base(i));
        link.put(weight[i], 1.0);
        link.put(trade[i], -step(i));
        if (closing[i] != null) {
          link.put(closing[i].pick(), base(i));
        }
      }
    }
    if (empty) {
      return;
    }
    addRules();
    if (objective != null) {
      addReturn();
      addScaled(program.linear, fees, objective.feeWeight());
      addScaled(program.linear, taxes, objective.taxWeight());
      addScaled(program.linear, gainsTax, objective.taxWeight());
      Map<Integer, Double> paid =
          onWeights(-MixedIntegerProgram.OPEN, BP * (1 - applied.minCash()), i -> 1);
      addScaled(paid, fees, 1);
      addScaled(paid, taxes, 1);
    }
    RiskForms.columns(problem).forEach(dense ? this::addProducts : this::addSquare);
  }

  /** A divisible asset must be free of every rule that is not linear. */
  static boolean accepts(Problem problem) {
    Limits limits = problem.subscription().limits();
    boolean linear =
        limits.minWeight() == null
            && limits.maxPositions() == null
            && limits.maxTurnover() == null
            && limits.perYear().turnover() == null
            && limits.minTradeValue() == null
            && limits.exclude().isEmpty()
            && problem.subscription().gainsTax() == null;
    if (problem.capital() <= 0) {
      return false;
    }
    AppliedLimits applied = new AppliedLimits(problem);
    return IntStream.range(0, problem.size())
        .allMatch(
            i -> {
              Asset asset = problem.market().asset(i);
              double charged =
                  problem.fee(i, 1) + problem.fee(i, -1) + problem.tax(i, 1) + problem.tax(i, -1);
              double most = Math.min(1, applied.assetMax(i)) * problem.capital();
              return asset.divisible()
                  ? charged == 0 && linear
                  : most / problem.price(i) / asset.lotSize() < MAX_LOTS;
            });
  }

  boolean isEmpty() {
    return empty;
  }

  Portfolio portfolio(List<Double> values) {
    double[] shares = new double[problem.size()];
    Arrays.setAll(
        shares,
        i -> {
          double lots = isDivisible(i) ? values.get(trade[i]) : Math.rint(values.get(trade[i]));
          boolean closed = closing[i] != null && values.get(closing[i].pick()) > 0.5;
          return closed ? 0 : Math.max(0, shares(i, lots));
        });
    return Portfolio.of(problem, shares);
  }

  /** The program's objective at which a portfolio that trades has this loss. */
  double objectiveAt(double loss) {
    Subscription terms = problem.subscription();
    double constant =
        requireNonNull(terms.objective()).minBenefit()
            - terms.returnWeight() * problem.market().cashReturn();
    return BP * (loss / problem.capital() - constant);
  }

  /** Caps the charges at an amount of money, and gives the terms of their sum. */
  private Map<Integer, Double> addCharges(Charges charges, double most) {
    double perMoney = BP / problem.capital();
    return addCostRow((i, lots) -> perMoney * charges.on(i, lots * lotSize(i)), perMoney * most);
  }

  /** Keeps the net gain within its budget, and gives the terms of the gains tax in the loss. */
  private Map<Integer, Double> addGains() {
    Map<Integer, Double> tax = new LinkedHashMap<>();
    Subscription terms = problem.subscription();
    if (terms.gainsTax() == null) {
      return tax;
    }
    double perMoney = BP / problem.capital();
    GainsCurve[] curves = new GainsCurve[problem.size()];
    Arrays.setAll(curves, i -> GainsCurve.of(problem, i));
    if (Double.isFinite(applied.maxRealisedGain())) {
      // Another asset's loss can make room for any gain.
      costRows.add(
          new CostRow(
              (i, lots) -> perMoney * curves[i].gainOn(-lots * lotSize(i)),
              MixedIntegerProgram.OPEN,
              program.row(-MixedIntegerProgram.OPEN, perMoney * applied.maxRealisedGain())));
    }
    if (terms.objective() != null && terms.objective().taxWeight() > 0) {
      costRows.add(
          new CostRow(
              (i, lots) -> perMoney * curves[i].taxOn(-lots * lotSize(i)),
              MixedIntegerProgram.OPEN,
              tax));
    }
    return tax;
  }

  private static void addScaled(Map<Integer, Double> sum, Map<Integer, Double> terms, double by) {
    terms.forEach((variable, factor) -> sum.merge(variable, by * factor, Double::sum));
  }

  private void addCaps() {
    if (Double.isFinite(applied.maxTurnover())) {
      addCostRow(
          (i, lots) -> Math.abs(lots) * step(i), BP * applied.maxTurnover() / problem.capital());
    }
    if (limits.maxPositions() != null) {
      addCostRow(
          (i, lots) -> problem.isPosition(i, shares(i, lots)) ? 1 : 0, limits.maxPositions());
    }
  }

  private Map<Integer, Double> addCostRow(AssetCost cost, double limit) {
    Map<Integer, Double> row = program.row(-MixedIntegerProgram.OPEN, limit);
    costRows.add(new CostRow(cost, limit, row));
    return row;
  }

  private void addTrade(int i) {
    double lowest = (BP * applied.assetMin(i) - base(i)) / step(i);
    double highest = (top(i) - base(i)) / step(i);
    lowest = problem.mayTrade(i, Side.SELL) ? lowest : Math.max(0, lowest);
    highest = problem.mayTrade(i, Side.BUY) ? highest : Math.min(0, highest);
    if (isDivisible(i)) {
      empty = lowest > highest + EDGE;
      trade[i] = program.variable(Math.min(lowest, highest), highest, false);
      return;
    }
    IntStream tried =
        IntStream.rangeClosed((int) Math.ceil(lowest - EDGE), (int) Math.floor(highest + EDGE));
    int[] allowed = tried.filter(lots -> isAllowed(i, lots)).toArray();
    double all = -problem.held(i) / lotSize(i);
    boolean offGrid = problem.market().sellRemainders() && Math.abs(all - Math.rint(all)) > EDGE;
    if (offGrid && all >= lowest - EDGE && isAllowed(i, all)) {
      closing[i] = new LotGrid.Closing(all, program.variable(0, 1, true));
    }
    IntSummaryStatistics range = Arrays.stream(allowed).summaryStatistics();
    if (closing[i] != null) {
      range.accept(0);
    }
    empty = range.getCount() == 0;
    if (!empty) {
      trade[i] = program.variable(range.getMin(), range.getMax(), true);
      List<LotGrid.Cost> costs =
          costRows.stream()
              .map(costRow -> new LotGrid.Cost(lots -> costRow.cost.of(i, lots), costRow.row))
              .toList();
      moves.put(i, new LotGrid(program, allowed, step(i), costs).tie(trade[i], closing[i]));
    }
  }

  private boolean isAllowed(int i, double lots) {
    double shares = shares(i, lots);
    boolean position = problem.isPosition(i, shares);
    boolean sellable =
        position || (problem.market().sellRemainders() && shares > Problem.NO_SHARES);
    boolean tooSmall = base(i) + lots * step(i) < BP * applied.positionMin(i) - EDGE;
    double value = Math.abs(lots) * lotSize(i) * problem.price(i);
    for (CostRow costRow : costRows) {
      if (Double.isFinite(costRow.assetLimit)
          && costRow.cost.of(i, lots) > costRow.assetLimit + EDGE) {
        return false;
      }
    }
    return !(position && tooSmall)
        && !(sellable && problem.isExcluded(i))
        && (lots == 0 || value >= requireNonNullElse(limits.minTradeValue(), 0.0) - EDGE);
  }

  private void addRules() {
    double budget = BP * problem.budget() / problem.capital();
    double onCash = problem.market().cashReturn();
    onWeights(budget - BP * applied.maxCash(), budget - BP * applied.minCash(), i -> 1);
    if (Double.isFinite(applied.minReturn())) {
      onWeights(
          10 * (BP * applied.minReturn() - onCash * budget),
          MixedIntegerProgram.OPEN,
          i -> 10 * excessReturn(i));
    }
    for (String group : limits.groups().keySet()) {
      onWeights(
          BP * applied.groupMin(group),
          BP * applied.groupMax(group),
          i -> group.equals(problem.market().asset(i).group()) ? 1 : 0);
    }
  }

  private void addReturn() {
    double returnWeight = problem.subscription().returnWeight();
    for (int i = 0; i < weight.length && returnWeight > 0; i++) {
      program.linear.put(weight[i], -returnWeight * excessReturn(i) * scale[i]);
      program.constant -= returnWeight * excessReturn(i) * offset[i];
    }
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

  /** The risk is BP times the variance of the weights as fractions, times the risk aversion. */
  private void addSquare(double[] column) {
    int[] used = IntStream.range(0, column.length).filter(i -> column[i] != 0).toArray();
    if (used.length == 1
        && closing[used[0]] == null
        && moves.getOrDefault(used[0], List.of()).size() > 1) {
      addSpecificRisk(used[0], column[used[0]]);
      return;
    }
    int exposure = program.variable(-MixedIntegerProgram.OPEN, MixedIntegerProgram.OPEN, false);
    double tracked = -exposureAtZero(column);
    onWeights(tracked, tracked, i -> column[i] / Math.sqrt(BP)).put(exposure, -1.0);
    program.products.add(new MixedIntegerProgram.Product(exposure, exposure, riskAversion));
  }

  /**
   * Squares each run's move on its own, so that SCIP's perspective cuts can find the convex
   * envelope of the costs and the specific risk together.
   */
  private void addSpecificRisk(int i, double deviation) {
    double factor = riskAversion * deviation * deviation / BP;
    double active = base(i) - BP * problem.benchmarkWeight(i);
    program.constant += factor * active * active;
    for (int move : moves.get(i)) {
      program.linear.merge(move, 2 * factor * active, Double::sum);
      program.products.add(new MixedIntegerProgram.Product(move, move, factor));
    }
  }

  private void addProducts(double[] column) {
    double atZero = exposureAtZero(column);
    program.constant += riskAversion * atZero * atZero;
    int[] used = IntStream.range(0, column.length).filter(i -> column[i] != 0).toArray();
    for (int i : used) {
      program.linear.merge(
          weight[i], 2 * riskAversion * atZero * column[i] * scale[i] / Math.sqrt(BP), Double::sum);
      for (int j : used) {
        program.products.add(
            new MixedIntegerProgram.Product(
                weight[i],
                weight[j],
                riskAversion * column[i] * scale[i] * column[j] * scale[j] / BP));
      }
    }
  }

  private double exposureAtZero(double[] column) {
    return IntStream.range(0, column.length)
            .mapToDouble(i -> column[i] * (offset[i] - BP * problem.benchmarkWeight(i)))
            .sum()
        / Math.sqrt(BP);
  }

  private double top(int i) {
    return BP * Math.min(applied.assetMax(i), problem.budget() / problem.capital());
  }

  private double excessReturn(int i) {
    return problem.market().asset(i).expectedReturn() - problem.market().cashReturn();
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
