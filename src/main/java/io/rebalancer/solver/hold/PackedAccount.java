package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Account;
import io.rebalancer.model.Charge;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Relief;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.YearlyLimit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All of a problem that a proof needs, but for the prices and the date. It is immutable, and small
 * enough to keep for every account: about a kilobyte for forty holdings, and their tax lots.
 */
final class PackedAccount {
  /** With steeper terms in the loss, rounding errors could exceed {@link #ROUNDING}. */
  private static final double MAX_SLOPE = 1e4;

  private static final double MAX_RETURN = 100;

  /** The part of the solver's allowance for rounding that a proof uses, as a weight. */
  private static final double ROUNDING = 1e-10;

  final Market market;
  final MarketConstants constants;

  /** The assets that are held or in the benchmark. The next three arrays follow this one. */
  final int[] assets;

  final double[] shares;

  /** Null without a benchmark. */
  final double @Nullable [] benchmark;

  /**
   * The part of the mean basis that does not follow the price, or NaN if all of it does. Null if no
   * charge or relief takes the mean.
   */
  final double @Nullable [] knownBasis;

  /** Null for an account with no gains tax, no tax lot and no loss sale. */
  final @Nullable PackedLots lots;

  /** Cash less the reserve. */
  final double freeCash;

  final double riskAversion;
  final double returnWeight;
  final double feeWeight;
  final double taxWeight;

  /** How far below an optimal answer's loss a bound may be, as a fraction of capital. */
  final double gap;

  /** Below 0. A hold is proved if no trades change loss / capital by less than this. */
  final double requiredBound;

  final List<Charge> fees;
  final List<Charge> taxes;

  /** A fee that every trade pays, if there is one. */
  final @Nullable Charge generalFee;

  final Limits limits;

  /** The target return above that of cash, or NaN for none. */
  final double targetExcessReturn;

  final double weightTolerance;
  final double returnTolerance;

  /** Fractions of capital, infinite for no cap. */
  final double feeCap;

  final double taxCap;

  /** The money left of the yearly budgets, infinite for no budget. */
  final double feesLeft;

  final double taxesLeft;
  final double turnoverLeft;

  private PackedAccount(Problem problem, Objective objective) {
    Subscription terms = problem.subscription();
    Account account = requireNonNull(terms.account());
    market = problem.market();
    constants = MarketConstants.of(market);
    double[] weights = new double[market.size()];
    terms.benchmark().forEach((symbol, weight) -> weights[market.indexOf(symbol)] = weight);
    assets =
        IntStream.range(0, market.size())
            .filter(i -> problem.held(i) > 0 || weights[i] != 0)
            .toArray();
    shares = Arrays.stream(assets).mapToDouble(problem::held).toArray();
    benchmark =
        terms.benchmark().isEmpty()
            ? null
            : Arrays.stream(assets).mapToDouble(i -> weights[i]).toArray();
    fees = terms.fees();
    taxes = terms.taxes();
    generalFee =
        fees.stream()
            .filter(fee -> fee.side() == null && fee.symbols() == null)
            .findFirst()
            .orElse(null);
    GainsTax gainsTax = terms.gainsTax();
    boolean takesMean =
        (gainsTax != null && gainsTax.relief() == Relief.AVERAGE)
            || Stream.concat(fees.stream(), taxes.stream())
                .anyMatch(charge -> charge.gainsRate() > 0);
    knownBasis =
        takesMean
            ? Arrays.stream(assets).mapToDouble(i -> knownBasis(problem.holding(i))).toArray()
            : null;
    lots = PackedLots.of(problem, assets);
    freeCash = account.cash() - requireNonNullElse(terms.reserve(), 0.0);
    riskAversion = objective.riskAversion();
    returnWeight = terms.returnWeight();
    feeWeight = objective.feeWeight();
    taxWeight = objective.taxWeight();
    gap = terms.solver().absoluteGapOrDefault() + ROUNDING;
    requiredBound = -objective.minBenefit() - gap;
    limits = terms.limits().equals(Limits.NONE) ? Limits.NONE : terms.limits();
    targetExcessReturn = requireNonNullElse(terms.targetReturn(), Double.NaN) - market.cashReturn();
    weightTolerance = terms.tolerance().weight();
    returnTolerance = terms.tolerance().expectedReturn();
    feeCap = terms.feeCap();
    taxCap = terms.taxCap();
    feesLeft = YearlyLimit.FEES.left(terms);
    taxesLeft = YearlyLimit.TAXES.left(terms);
    turnoverLeft = YearlyLimit.TURNOVER.left(terms);
  }

  /** Null for a problem whose holds are left to the search at any prices. */
  static @Nullable PackedAccount of(Problem problem) {
    Objective objective = problem.subscription().objective();
    if (objective == null
        || problem.subscription().solver().method() != SolverMethod.AUTO
        || problem.market().risk() instanceof LotCovariance) {
      return null;
    }
    PackedAccount account = new PackedAccount(problem, objective);
    return account.freeCash >= 0 && account.isWellScaled() ? account : null;
  }

  private boolean isWellScaled() {
    double slope =
        riskAversion * constants.maxVariance
            + returnWeight * constants.maxExcessReturn
            + feeWeight
            + taxWeight;
    return slope <= MAX_SLOPE
        && riskAversion >= 1 / MAX_SLOPE
        && constants.maxExcessReturn + Math.abs(market.cashReturn()) <= MAX_RETURN;
  }

  private static double knownBasis(Holding holding) {
    return PackedLots.unknownShare(holding) < 1 ? holding.meanBasis(0) : Double.NaN;
  }

  /** The tax on gains, if there is one. */
  @Nullable GainsTax gainsTax() {
    return lots == null ? null : lots.gainsTax;
  }

  @SuppressWarnings("ReferenceEquality") // Constants are shared among equal markets.
  boolean holdsTheSameAs(PackedAccount other) {
    return constants == other.constants
        && Arrays.equals(assets, other.assets)
        && Arrays.equals(shares, other.shares);
  }
}
