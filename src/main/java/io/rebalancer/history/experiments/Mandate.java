package io.rebalancer.history.experiments;

import io.rebalancer.history.backtest.Backtest;
import io.rebalancer.history.backtest.Baselines;
import io.rebalancer.history.backtest.NetLosses;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Tolerance;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The jobs on which the objective is compared with other strategies. Their parameters lie in the
 * documented ranges, and none is fitted to any prices.
 */
enum Mandate {
  /** Three shares as plain symbols. */
  FIXED_MIX("60/30/10", List.of(0.6, 0.3, 0.1), Objective.of(1)),
  /** Ten shares with a risk model. */
  BASKET("Ten equal", Collections.nCopies(10, 0.1), Objective.of(50)),
  TARGET("Target return", List.of(), Objective.of(3)),
  UTILITY("Utility", List.of(), Objective.of(3));

  static final double TAX_RATE = 0.001;

  /** The least fee of an order, as a fraction of the median lot's value. */
  static final double MIN_FEE = 0.005;

  static final Tolerance TOLERANCE = new Tolerance(0.01, 0.002);

  final String label;

  /** The benchmark's weights, for the first shares of the file; empty for a whole portfolio. */
  @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
  private final List<Double> weights;

  @SuppressWarnings("ImmutableEnumChecker") // A record of numbers.
  final Objective objective;

  Mandate(String label, List<Double> weights, Objective objective) {
    this.label = label;
    this.weights = weights;
    this.objective = objective;
  }

  boolean tracks() {
    return !weights.isEmpty();
  }

  /** The risk aversion for realised risk. A plain market's own applies to weights, not returns. */
  double priceOfRisk() {
    return (this == FIXED_MIX ? BASKET : this).objective.riskAversion();
  }

  /** The backtest of a new account worth this many median lots, which decides at every row. */
  Backtest backtest(Dataset exchange, int lots, double costWeight, long nodeLimit) {
    Dataset dataset = tracks() ? exchange.firstShares(weights.size()) : exchange;
    Problem opening =
        dataset.account(dataset.market(dataset.window()), dataset.window(), lots, Limits.NONE);
    Charge fee =
        Charge.builder().rate(Dataset.FEE_RATE).min(MIN_FEE * opening.capital() / lots).build();
    Subscription.Builder terms =
        opening.subscription().toBuilder()
            .objective(objective.withFeeWeight(costWeight).withTaxWeight(costWeight))
            .targetReturn(
                this == TARGET ? Double.valueOf(RoundingExperiment.BACKTEST_TARGET) : null)
            .fees(List.of(fee))
            .taxes(List.of(Charge.builder().side(Side.SELL).rate(TAX_RATE).build()));
    if (tracks()) {
      List<String> symbols = dataset.history().table().symbols();
      Map<String, Double> benchmark = new LinkedHashMap<>();
      IntStream.range(0, symbols.size())
          .forEach(i -> benchmark.put(symbols.get(i), weights.get(i)));
      terms.benchmark(benchmark);
    } else {
      terms
          .limits(Limits.builder().maxWeight(RoundingExperiment.MAX_WEIGHT).build())
          .tolerance(TOLERANCE);
    }
    return new Backtest(
        dataset.history(),
        terms.build(),
        this == FIXED_MIX ? Estimator.DEFAULT.withoutRiskModel() : Estimator.DEFAULT,
        dataset.terms(),
        dataset.window(),
        Spacing.DAILY,
        Spacing.MONTHLY,
        Rounding.NEAREST,
        Baselines.DEFAULT,
        NetLosses.CARRY,
        nodeLimit);
  }
}
