package io.rebalancer.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A number of shares for each asset of a problem, valued and checked directly by the model's
 * formulas.
 *
 * <p>Every solver result is verified here before it is returned. To keep that check independent,
 * this class shares no code with any search.
 */
public final class Portfolio {
  private final Problem problem;
  private final double[] shares;
  private final double invested;
  private final double turnover;
  private final double fees;
  private final double taxes;
  private final double expectedGain;
  private final double realisedGain;
  private final double gainsTax;

  /** Computed on first use. Threads that race compute the same value. */
  private @Nullable Double variance;

  private Portfolio(Problem problem, double[] shares) {
    this.problem = problem;
    this.shares = shares;
    double investedSum = 0;
    double turnoverSum = 0;
    double feeSum = 0;
    double taxSum = 0;
    double gainSum = 0;
    double realisedSum = 0;
    double gainsTaxSum = 0;
    for (int i = 0; i < shares.length; i++) {
      double value = value(i);
      investedSum += value;
      gainSum += value * problem.market().asset(i).expectedReturn();
      double traded = traded(i);
      if (traded != 0) {
        turnoverSum += Math.abs(traded) * problem.price(i);
        feeSum += problem.fee(i, traded);
        taxSum += problem.tax(i, traded);
        LotSale sale = LotSale.of(problem, i, -traded);
        realisedSum += sale.gain();
        gainsTaxSum += sale.tax();
      }
    }
    invested = investedSum;
    turnover = turnoverSum;
    fees = feeSum;
    taxes = taxSum;
    expectedGain = gainSum;
    realisedGain = realisedSum;
    gainsTax = gainsTaxSum;
  }

  /** Takes shares in asset order. They may break the rules: see {@link #violations}. */
  public static Portfolio of(Problem problem, double[] shares) {
    problem.market().requireOnePerAsset("shares", shares);
    return new Portfolio(problem, shares.clone());
  }

  /** The account's current holdings, with no trades. */
  public static Portfolio held(Problem problem) {
    return problem.heldPortfolio();
  }

  public Problem problem() {
    return problem;
  }

  public double shares(int asset) {
    return shares[asset];
  }

  /** The shares traded: positive for a purchase, negative for a sale. */
  public double traded(int asset) {
    return shares[asset] - problem.held(asset);
  }

  public double value(int asset) {
    return shares[asset] == 0 ? 0 : shares[asset] * problem.price(asset);
  }

  /** The riskless part: the {@linkplain Problem#budget budget} less the value of the positions. */
  public double riskless() {
    return problem.budget() - invested;
  }

  /** The sum of the values of all buys and sells. */
  public double turnover() {
    return turnover;
  }

  public double fees() {
    return fees;
  }

  public double taxes() {
    return taxes;
  }

  /** The sales' net gain, without washed losses; 0 if there is no {@link GainsTax}. */
  public double realisedGain() {
    return realisedGain;
  }

  /** The tax that the sales will owe, or below 0 their credit. It is not in {@link #taxes}. */
  public double gainsTax() {
    return gainsTax;
  }

  /**
   * The expected return as a fraction of capital, or 0 if there is no capital. It is NaN if the
   * market lacks an expected return.
   */
  public double expectedReturn() {
    return fractionOfCapital(expectedGain + riskless() * problem.market().cashReturn());
  }

  /** The variance, in money squared. With a benchmark it is the tracking variance. */
  public double variance() {
    Double known = variance;
    if (known == null) {
      known = computeVariance();
      variance = known;
    }
    return known;
  }

  private double computeVariance() {
    Market market = problem.market();
    boolean inLots = market.risk() instanceof LotCovariance;
    boolean tracks = !problem.subscription().benchmark().isEmpty();
    double[] exposure = new double[shares.length];
    for (int i = 0; i < shares.length; i++) {
      double active = value(i) - (tracks ? problem.benchmarkWeight(i) * problem.capital() : 0);
      exposure[i] =
          inLots && active != 0 ? active / problem.price(i) / market.asset(i).lotSize() : active;
    }
    return Math.max(0, market.risk().variance(exposure));
  }

  /** Whether any asset is bought or sold. */
  public boolean hasTrades() {
    for (int i = 0; i < shares.length; i++) {
      if (Math.abs(traded(i)) >= Problem.NO_SHARES) {
        return true;
      }
    }
    return false;
  }

  /** What the solver minimises: the {@linkplain Objective loss} in money, or else the variance. */
  public double objectiveValue() {
    Objective objective = problem.subscription().objective();
    if (objective == null) {
      return variance();
    }
    double returnWeight = problem.subscription().returnWeight();
    return objective.riskAversion() * fractionOfCapital(variance())
        - (returnWeight == 0 ? 0 : returnWeight * expectedReturn() * problem.capital())
        + objective.feeWeight() * fees
        + objective.taxWeight() * (taxes + gainsTax)
        + (hasTrades() ? objective.minBenefit() * problem.capital() : 0);
  }

  /** Every rule that these shares break. */
  public List<Violation> violations() {
    return new RuleCheck(this).violations();
  }

  public Allocation.Figures figures() {

    boolean hasLoss = problem.subscription().objective() != null && problem.capital() > 0;
    boolean taxesGains = problem.subscription().gainsTax() != null;
    return new Allocation.Figures(
        fees,
        taxes,
        problem.capital() - invested - fees - taxes,
        expectedReturn(),
        variance(),
        fractionOfCapital(Math.sqrt(variance())),
        hasLoss ? objectiveValue() : null,
        hasLoss ? held(problem).objectiveValue() : null,
        taxesGains ? realisedGain : null,
        taxesGains ? gainsTax : null);
  }

  /** The non-zero positions, in asset order. */
  public List<Position> positions() {
    List<Position> positions = new ArrayList<>();
    for (int i = 0; i < shares.length; i++) {
      if (shares[i] != 0) {
        Asset asset = problem.market().asset(i);
        double lots = shares[i] / asset.lotSize();
        positions.add(
            new Position(
                asset.symbol(),
                lots,
                shares[i],
                problem.price(i),
                value(i),
                fractionOfCapital(value(i)),
                problem.prices().isForeign(i) ? problem.prices().localPrice(i) : null));
      }
    }
    return positions;
  }

  /** The trades that turn the account's holdings into this portfolio, sales first. */
  public List<Trade> trades() {
    List<Trade> trades = new ArrayList<>();
    int sales = 0;
    for (int i = 0; i < shares.length; i++) {
      double traded = traded(i);
      double size = Math.abs(traded);
      if (size >= Problem.NO_SHARES) {
        Asset asset = problem.market().asset(i);
        double lots = size / asset.lotSize();
        boolean closes = shares[i] == 0 && problem.market().sellRemainders();
        boolean inWholeLots =
            !asset.divisible() && !(closes && Math.abs(lots - Math.rint(lots)) > 1e-9);
        trades.add(
            traded < 0 ? sales++ : trades.size(),
            new Trade(
                asset.symbol(),
                traded < 0 ? Side.SELL : Side.BUY,
                inWholeLots ? Math.rint(lots) : lots,
                size,
                size * problem.price(i),
                problem.fee(i, traded),
                problem.tax(i, traded),
                LotSale.of(problem, i, -traded).lots()));
      }
    }
    return trades;
  }

  private double fractionOfCapital(double amount) {
    return problem.capital() > 0 ? amount / problem.capital() : 0;
  }
}
