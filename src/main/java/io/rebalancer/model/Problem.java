package io.rebalancer.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.internal.InputRange;
import java.time.LocalDate;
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
  private final MarketPrices marketPrices;
  private final double[] prices;
  private final @Nullable Holding[] holdings;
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
      MarketPrices marketPrices,
      Subscription subscription,
      Set<String> frozen,
      double @Nullable [] previous) {
    market = marketPrices.market();
    Account account = subscription.account();
    if (account == null) {
      throw new InvalidInputException("cash", "is missing, but a problem needs the account");
    }
    subscription.requireFits(market);
    frozen.forEach(symbol -> market.requireSymbol("frozen", symbol));
    subscription.requireDatedBy(marketPrices.asOf());
    this.marketPrices = marketPrices;
    this.subscription = subscription;
    prices = marketPrices.converted();
    this.frozen = frozen;
    this.previous = previous;
    holdings = new Holding[market.size()];
    held = new double[market.size()];
    gainPerShare = new double[market.size()];
    locked = new boolean[market.size()];
    excluded = new boolean[market.size()];
    subscription.limits().locked().forEach(symbol -> locked[market.indexOf(symbol)] = true);
    frozen.forEach(symbol -> locked[market.indexOf(symbol)] = true);
    subscription.limits().exclude().forEach(symbol -> excluded[market.indexOf(symbol)] = true);
    noBuy = barred(Side.BUY, subscription.limits().noBuy());
    noSell = barred(Side.SELL, subscription.limits().noSell());
    for (String symbol :
        requireNonNullElse(subscription.lossSales(), Map.<String, LocalDate>of()).keySet()) {
      int i = market.indexOf(symbol);
      if (i >= 0) {
        noBuy[i] |= wouldWashLoss(i);
      }
    }
    double total = account.cash() - requireNonNullElse(subscription.reserve(), 0.0);
    for (Holding holding : account.holdings()) {
      int i = market.indexOf(holding.symbol());
      if (i >= 0 && holding.shares() > 0) {
        holdings[i] = holding;
        held[i] = holding.shares();
        gainPerShare[i] = Math.max(0, prices[i] - holding.meanBasis(prices[i]));
        total += held[i] * prices[i];
      }
    }
    capital = total;
    requirePrices();
  }

  private Problem(Problem problem, double @Nullable [] previous) {
    market = problem.market;
    subscription = problem.subscription;
    marketPrices = problem.marketPrices;
    prices = problem.prices;
    holdings = problem.holdings;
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

  /** Takes prices by symbol, as {@link MarketPrices#of(Market, Map)} does. It has no date. */
  public static Problem of(Market market, Map<String, Double> prices, Subscription subscription) {
    return of(MarketPrices.of(market, prices), subscription);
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
    return of(MarketPrices.of(market, prices, Map.of()), subscription, frozen);
  }

  /** Takes prices with their exchange rates and their date. */
  public static Problem of(MarketPrices prices, Subscription subscription) {
    return of(prices, subscription, Set.of());
  }

  /** As {@link #of(MarketPrices, Subscription)}, with the frozen symbols treated as locked. */
  public static Problem of(MarketPrices prices, Subscription subscription, Set<String> frozen) {
    return new Problem(prices, subscription, Set.copyOf(frozen), null);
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

  private void requirePrices() {
    marketPrices.rates().forEach((pair, rate) -> Checks.positive("prices." + pair, rate));
    for (int i = 0; i < prices.length; i++) {
      if (prices[i] > 0 && prices[i] <= InputRange.LARGEST_AMOUNT) {
        continue;
      }
      String field = "prices." + market.asset(i).symbol();
      if (!Double.isNaN(prices[i])) {
        Checks.positive(field, prices[i]);
      } else if (held[i] > 0 || !(noBuy[i] || excluded[i]) || tracksInLots(i)) {
        throw marketPrices.missing(i);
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
    market.requireOnePerAsset("previous", shares);
    return new Problem(this, shares.clone());
  }

  /** Returns a copy with another subscription, and the same market, prices and warm start. */
  public Problem withSubscription(Subscription other) {
    return new Problem(marketPrices, other, frozen, previous);
  }

  public Market market() {
    return market;
  }

  public MarketPrices prices() {
    return marketPrices;
  }

  /** The date. It is never null where the subscription has a gains tax. */
  public @Nullable LocalDate asOf() {
    return marketPrices.asOf();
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

  /** The price in the market's currency, or NaN for an asset that has none and needs none. */
  public double price(int asset) {
    return prices[asset];
  }

  /** The shares that the account holds before any trade. */
  public double held(int asset) {
    return held[asset];
  }

  /** The account's holding of the asset, with 0 shares if it has none. */
  public Holding holding(int asset) {
    Holding holding = holdings[asset];
    return holding != null ? holding : new Holding(market.asset(asset).symbol(), 0, null);
  }

  /** Warnings for every allocation of this problem. They name the holdings that it leaves out. */
  public List<String> warnings() {
    return subscription.warnings(market);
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

  /** What a sale of one share gains over the holding's mean basis, or 0 for a loss. */
  public double gainPerShare(int asset) {
    return gainPerShare[asset];
  }

  /** Returns true if the asset may not be traded: the investor locked it, or it is frozen. */
  public boolean isLocked(int asset) {
    return locked[asset];
  }

  /** Returns true if the asset was sold at a loss so recently that it may not be bought. */
  public boolean wouldWashLoss(int asset) {
    GainsTax tax = subscription.gainsTax();
    Map<String, LocalDate> lossSales = subscription.lossSales();
    return tax != null
        && lossSales != null
        && tax.isInWashWindow(lossSales.get(market.asset(asset).symbol()), requireNonNull(asOf()));
  }

  /** Returns false if the asset is locked or frozen, or a limit or a recent loss bars this side. */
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
