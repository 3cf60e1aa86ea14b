package io.rebalancer.model;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.internal.InputRange;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The input of one solve: a market, its prices and one investor's subscription. Assets are
 * identified by their index in the market.
 */
public final class Problem {
  /** The feasibility tolerance: a rule may be missed by this fraction of capital. */
  public static final double TOLERANCE = 1e-9;

  /** A number of shares below this is neither a trade nor a position. */
  public static final double NO_SHARES = 1e-9;

  private final Market market;
  private final Subscription subscription;
  private final double[] prices;
  private final double[] held;
  private final double[] gainPerShare;
  private final boolean[] locked;
  private final boolean[] excluded;
  private final boolean[] noBuy;
  private final boolean[] noSell;
  private final Set<String> frozen;
  private final double @Nullable [] previous;
  private final double capital;

  /** Built on first use. Threads that race build equal ones. */
  private @Nullable Portfolio heldPortfolio;

  private Problem(
      Market market,
      double[] prices,
      Subscription subscription,
      Set<String> frozen,
      double @Nullable [] previous) {
    Account account = subscription.account();
    if (account == null) {
      throw new InvalidInputException("cash", "is missing, but a problem needs the account");
    }
    subscription.requireFits(market);
    frozen.forEach(symbol -> market.requireSymbol("frozen", symbol));
    requireOnePerAsset("prices", prices, market);
    this.market = market;
    this.subscription = subscription;
    this.prices = prices;
    this.frozen = frozen;
    this.previous = previous;
    held = new double[market.size()];
    gainPerShare = new double[market.size()];
    locked = new boolean[market.size()];
    excluded = new boolean[market.size()];
    subscription.limits().locked().forEach(symbol -> locked[market.indexOf(symbol)] = true);
    frozen.forEach(symbol -> locked[market.indexOf(symbol)] = true);
    subscription.limits().exclude().forEach(symbol -> excluded[market.indexOf(symbol)] = true);
    noBuy = barred(Side.BUY, subscription.limits().noBuy());
    noSell = barred(Side.SELL, subscription.limits().noSell());
    double total = account.cash() - requireNonNullElse(subscription.reserve(), 0.0);
    for (Holding holding : account.holdings()) {
      int i = market.indexOf(holding.symbol());
      if (holding.shares() > 0) {
        held[i] = holding.shares();
        Double basis = holding.costBasis();
        gainPerShare[i] = basis == null ? 0 : Math.max(0, prices[i] - basis);
        total += held[i] * prices[i];
      }
    }
    capital = total;
    requirePrices();
  }

  private Problem(Problem problem, double @Nullable [] previous) {
    market = problem.market;
    subscription = problem.subscription;
    prices = problem.prices;
    held = problem.held;
    gainPerShare = problem.gainPerShare;
    locked = problem.locked;
    excluded = problem.excluded;
    noBuy = problem.noBuy;
    noSell = problem.noSell;
    frozen = problem.frozen;
    capital = problem.capital;
    this.previous = previous;
  }

  /** Takes prices by symbol. Symbols that the market lacks are ignored. */
  public static Problem of(Market market, Map<String, Double> prices, Subscription subscription) {
    double[] inOrder = new double[market.size()];
    Arrays.setAll(inOrder, i -> prices.getOrDefault(market.asset(i).symbol(), Double.NaN));
    return new Problem(market, inOrder, subscription, Set.of(), null);
  }

  /**
   * Takes prices in asset order.
   *
   * @param prices NaN for a missing price, which is allowed only for an asset that is not held and
   *     is excluded or may not be bought
   * @param frozen symbols whose price is stale or suspect; they are treated as locked
   */
  public static Problem of(
      Market market, double[] prices, Subscription subscription, Set<String> frozen) {
    return new Problem(market, prices.clone(), subscription, Set.copyOf(frozen), null);
  }

  private boolean[] barred(Side side, List<String> symbols) {
    boolean[] barred = locked.clone();
    Side only = subscription.limits().only();
    if (only != null && only != side) {
      Arrays.fill(barred, true);
    }
    symbols.forEach(symbol -> barred[market.indexOf(symbol)] = true);
    return barred;
  }

  private static void requireOnePerAsset(String field, double[] values, Market market) {
    if (values.length != market.size()) {
      throw new InvalidInputException(
          field, "has " + values.length + " numbers for " + market.size() + " assets");
    }
  }

  private void requirePrices() {
    for (int i = 0; i < prices.length; i++) {
      if (prices[i] > 0 && prices[i] <= InputRange.LARGEST_AMOUNT) {
        continue;
      }
      String field = "prices." + market.asset(i).symbol();
      if (!Double.isNaN(prices[i])) {
        Checks.positive(field, prices[i]);
      } else if (held[i] > 0 || !(noBuy[i] || excluded[i]) || tracksInLots(i)) {
        throw new InvalidInputException(field, "is missing, but must be a number above 0");
      }
    }
  }

  private boolean tracksInLots(int asset) {
    return market.risk() instanceof LotCovariance && benchmarkWeight(asset) > 0;
  }

  /** Returns a copy that warm-starts from these shares, by symbol. */
  public Problem withPrevious(Map<String, Double> shares) {
    double[] inOrder = new double[size()];
    shares.forEach(
        (symbol, count) -> {
          market.requireSymbol("previous", symbol);
          Checks.nonNegative("previous." + symbol, count);
          inOrder[market.indexOf(symbol)] = count;
        });
    return new Problem(this, inOrder);
  }

  /** Returns a copy that warm-starts from these shares, in asset order. */
  public Problem withPrevious(double[] shares) {
    requireOnePerAsset("previous", shares, market);
    return new Problem(this, shares.clone());
  }

  /** Returns a copy with another subscription, and the same market, prices and warm start. */
  public Problem withSubscription(Subscription other) {
    return new Problem(market, prices, other, frozen, previous);
  }

  public Market market() {
    return market;
  }

  public Subscription subscription() {
    return subscription;
  }

  public Set<String> frozen() {
    return frozen;
  }

  /** The shares of the warm start, in asset order, or null for a cold start. */
  public double @Nullable [] previous() {
    return previous == null ? null : previous.clone();
  }

  public int size() {
    return prices.length;
  }

  /** Cash less the reserve, plus holdings at market value. */
  public double capital() {
    return capital;
  }

  /**
   * The most that may be invested. With an objective it is the capital, from which charges are paid
   * too. Without one it is the capital less what the fee and tax caps set aside.
   */
  public double budget() {
    return subscription.objective() != null
        ? capital
        : (1 - subscription.feeCap() - subscription.taxCap()) * capital;
  }

  /** The price, or NaN for an asset that has none and needs none. */
  public double price(int asset) {
    return prices[asset];
  }

  /** The shares that the account holds before any trade. */
  public double held(int asset) {
    return held[asset];
  }

  /** One instance serves the checks, the figures and the explanation, which share its variance. */
  Portfolio heldPortfolio() {
    Portfolio known = heldPortfolio;
    if (known == null) {
      known = Portfolio.of(this, held);
      heldPortfolio = known;
    }
    return known;
  }

  /** What a sale of one share gains over its cost basis, or 0 for a loss. */
  public double gainPerShare(int asset) {
    return gainPerShare[asset];
  }

  /** Returns true if the asset may not be traded: the investor locked it, or it is frozen. */
  public boolean isLocked(int asset) {
    return locked[asset];
  }

  /** Returns false if the asset is locked or frozen, or if a limit bars this side of it. */
  public boolean mayTrade(int asset, Side side) {
    return !(side == Side.BUY ? noBuy[asset] : noSell[asset]);
  }

  public boolean isExcluded(int asset) {
    return excluded[asset];
  }

  public double benchmarkWeight(int asset) {
    return subscription.benchmark().getOrDefault(market.asset(asset).symbol(), 0.0);
  }

  /**
   * Returns true if this many shares count as a position. Less than one lot does not, unless the
   * asset is divisible.
   */
  public boolean isPosition(int asset, double shares) {
    Asset instrument = market.asset(asset);
    return shares > (instrument.divisible() ? NO_SHARES : instrument.lotSize() - NO_SHARES);
  }

  /** The fees on buying ({@code traded} above 0) or selling shares. */
  public double fee(int asset, double traded) {
    return totalCharge(subscription.fees(), asset, traded);
  }

  /** The taxes on buying ({@code traded} above 0) or selling shares. */
  public double tax(int asset, double traded) {
    return totalCharge(subscription.taxes(), asset, traded);
  }

  private double totalCharge(List<Charge> charges, int index, double traded) {
    double shares = Math.abs(traded);
    if (shares < NO_SHARES) {
      return 0;
    }
    Asset asset = market.asset(index);
    Side side = traded > 0 ? Side.BUY : Side.SELL;
    double gain = side == Side.SELL ? gainPerShare[index] : 0;
    double total = 0;
    for (int r = 0; r < charges.size(); r++) {
      Charge charge = charges.get(r);
      if (charge.covers(asset.symbol(), side)) {
        total += charge.amount(shares, prices[index], asset.lotSize(), gain);
      }
    }
    return total;
  }
}
