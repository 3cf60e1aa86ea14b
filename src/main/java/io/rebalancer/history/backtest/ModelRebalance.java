package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.limit.AppliedLimits;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Trades an account back to a model portfolio in whole lots, as a rule-based rebalancer does.
 *
 * <ol>
 *   <li>It rounds each trade to the nearest lot.
 *   <li>While the cash does not cover the purchases, charges and {@code minCash}, it takes the lots
 *       that add least drift.
 *   <li>It spends cash above the model's on one more lot of each underweight position, the most
 *       underweight first.
 * </ol>
 *
 * It keeps to barred sides, upper limits on weights and {@code minTradeValue}. It may break any
 * other rule.
 */
final class ModelRebalance {

  /** The step of a divisible asset, as a fraction of capital. */
  private static final double DIVISIBLE_STEP = 1e-7;

  private final Problem problem;
  private final TargetWeights model;
  private final AppliedLimits limits;
  private final double minTrade;
  private final double[] shares;

  private ModelRebalance(Problem problem, TargetWeights model) {
    this.problem = problem;
    this.model = model;
    limits = new AppliedLimits(problem);
    minTrade = requireNonNullElse(problem.subscription().limits().minTradeValue(), 0.0);
    shares = new double[problem.size()];
  }

  static Portfolio of(Problem problem, TargetWeights model) {
    ModelRebalance rebalance = new ModelRebalance(problem, model);
    rebalance.round();
    rebalance.raiseCash();
    rebalance.spendCash();
    return Portfolio.of(problem, rebalance.shares);
  }

  private void round() {
    Map<String, Double> wanted = new HashMap<>();
    for (int i = 0; i < shares.length; i++) {
      wanted.put(problem.market().asset(i).symbol(), target(i) / problem.price(i));
    }
    Portfolio nearest = Rounding.NEAREST.apply(problem, wanted);
    for (int i = 0; i < shares.length; i++) {
      double rounded = nearest.shares(i) - (isTooLarge(i, nearest.shares(i)) ? step(i) : 0);
      shares[i] = isAllowed(i, rounded) ? rounded : problem.held(i);
    }
  }

  private void raiseCash() {
    double least = (limits.minCash() - Problem.TOLERANCE) * problem.capital();
    for (double cash = cash(); cash < least; cash = cash()) {
      // A part at a time, so that a large shortfall is spread over the positions.
      double part = (least - cash) / shares.length;
      // Changing an order is preferred to adding one. The overweight at the middle of the lot is
      // what ranks the squared drift that each lot adds for the money that it raises.
      Optional<Integer> largest =
          assets()
              .filter(i -> reduced(i, part) < shares[i])
              .max(
                  Comparator.<Integer, Boolean>comparing(i -> shares[i] != problem.held(i))
                      .thenComparingDouble(i -> overweight(i) - step(i) * problem.price(i) / 2));
      if (largest.isEmpty()) {
        return;
      }
      shares[largest.get()] = reduced(largest.get(), part);
    }
  }

  /** The position after it gives up about this much money, or as it is if it cannot. */
  private double reduced(int asset, double money) {
    double step = step(asset);
    double stepValue = step * problem.price(asset);
    double held = problem.held(asset);
    double steps = Math.min(Math.floor(money / stepValue), Math.floor(shares[asset] / step));
    double fewer = shares[asset] - Math.max(1, steps) * step;
    if (shares[asset] > held) {
      return fewer > held && isAllowed(asset, fewer) ? fewer : held;
    }
    fewer = Math.min(fewer, held - Math.ceil(minTrade / stepValue) * step);
    return isAllowed(asset, fewer) ? fewer : shares[asset];
  }

  private void spendCash() {
    double least = Math.max(limits.minCash(), model.cashWeight()) * problem.capital();
    List<Integer> underweight =
        assets()
            .filter(i -> !problem.market().asset(i).divisible())
            .filter(i -> overweight(i) < -Problem.TOLERANCE * problem.capital())
            .sorted(Comparator.comparingDouble(this::overweight))
            .toList();
    for (int i : underweight) {
      double before = shares[i];
      shares[i] += step(i);
      if (!isAllowed(i, shares[i]) || isTooLarge(i, shares[i]) || cash() < least) {
        shares[i] = before;
      }
    }
  }

  /** Returns true if the account may trade from its holding to this many shares. */
  private boolean isAllowed(int asset, double position) {
    double traded = position - problem.held(asset);
    return traded == 0
        || (position >= 0
            && problem.mayTrade(asset, traded > 0 ? Side.BUY : Side.SELL)
            && Math.abs(traded) * problem.price(asset) >= Math.max(minTrade, dust()));
  }

  /** A trade worth less than this is numerical error in the model's weights. */
  private double dust() {
    return Problem.TOLERANCE * problem.capital();
  }

  private boolean isTooLarge(int asset, double position) {
    return position * problem.price(asset) > limits.assetMax(asset) * problem.capital() + dust();
  }

  private double step(int asset) {
    Asset instrument = problem.market().asset(asset);
    return instrument.divisible()
        ? DIVISIBLE_STEP * problem.capital() / problem.price(asset)
        : instrument.lotSize();
  }

  private double target(int asset) {
    return model.weight(problem, asset) * problem.capital();
  }

  private double overweight(int asset) {
    return shares[asset] * problem.price(asset) - target(asset);
  }

  /** The cash beside the reserve, after the trades so far and their charges. */
  private double cash() {
    Portfolio portfolio = Portfolio.of(problem, shares);
    return portfolio.riskless() - portfolio.fees() - portfolio.taxes();
  }

  private Stream<Integer> assets() {
    return IntStream.range(0, shares.length).boxed();
  }
}
