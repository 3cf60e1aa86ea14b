package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import io.rebalancer.model.limit.Budget;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A backtest's simulated broker. It fills orders at the next good price, charges fees and taxes,
 * and pays interest on cash. It allows no overdraft, and never spends the reserve.
 */
final class BacktestBroker {

  /** The smallest tradable quantity of a divisible asset. Real brokers have one too. */
  private static final double MIN_SHARES = 1e-8;

  private static final int SHARE_DECIMALS = 8;

  private final BacktestBook book;
  private final String investorId;
  private final Map<String, Double> open = new LinkedHashMap<>();
  private long activities;

  BacktestBroker(BacktestBook book, String investorId) {
    this.book = book;
    this.investorId = investorId;
  }

  /** Replaces the open orders, as each allocation replaces the one before. */
  void order(List<Trade> trades) {
    open.clear();
    trades.forEach(
        trade ->
            open.put(trade.symbol(), trade.side() == Side.BUY ? trade.shares() : -trade.shares()));
  }

  /** Fills the open orders. An order for an asset with no good price stays open. */
  List<Trade> fill(Market market) {
    Problem problem = book.problem(market);
    double cash = Budget.freeCash(problem);
    List<Trade> fills = new ArrayList<>();
    for (Map.Entry<String, Double> order : List.copyOf(new LinkedHashMap<>(open).entrySet())) {
      int i = market.indexOf(order.getKey());
      if (i >= 0 && !problem.frozen().contains(order.getKey())) {
        open.remove(order.getKey());
        double traded =
            order.getValue() > 0
                ? affordable(problem, i, order.getValue(), cash)
                : order.getValue();
        if (Math.abs(traded) >= MIN_SHARES) {
          cash -= cost(problem, i, traded);
          fills.add(execute(problem, i, traded));
        }
      }
    }
    return fills;
  }

  /** Sells the holdings that the next market no longer lists, at their last good price. */
  List<Trade> closeOut(Market market, Market next) {
    Problem problem = book.problem(market);
    return IntStream.range(0, market.size())
        .filter(i -> problem.held(i) >= MIN_SHARES && next.indexOf(market.asset(i).symbol()) < 0)
        .mapToObj(i -> execute(problem, i, -problem.held(i)))
        .toList();
  }

  /** Pays interest on the cash. The reserve is outside the account, and earns it nothing. */
  void payInterest(Market market, double years) {
    if (market.cashReturn() == 0) {
      return;
    }
    Problem problem = book.problem(market);
    Subscription terms = problem.subscription();
    // A reserve that is still to be raised is no debt.
    double balance =
        Math.max(Budget.freeCash(problem), Math.min(0, requireNonNull(terms.account()).cash()));
    BigDecimal amount = money(balance * (Math.pow(1 + market.cashReturn(), years) - 1));
    if (amount.signum() != 0) {
      // Dated just before this row, so that a reserve which is stated now already includes it.
      book.apply(
          new CashMovement("interest-" + ++activities, investorId, amount, book.millis() - 1));
    }
    if (amount.signum() < 0 && Budget.reserve(problem) > 0) {
      // The book takes negative interest for a withdrawal, and lowers the reserve. Restore it.
      book.apply(
          new SubscriptionUpdate(
              terms.toBuilder().account(null).yearToDate(null).build(), book.millis()));
    }
  }

  /** Cuts a purchase to what the cash covers, since prices may have risen after the order. */
  private static double affordable(Problem problem, int index, double shares, double cash) {
    if (cost(problem, index, shares) <= cash) {
      return shares;
    }
    Asset asset = problem.market().asset(index);
    double unit = asset.divisible() ? Math.max(MIN_SHARES, shares * 1e-9) : asset.lotSize();
    long low = 0;
    for (long high = Math.round(shares / unit); high - low > 1; ) {
      long middle = (low + high) / 2;
      if (cost(problem, index, middle * unit) <= cash) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low * unit;
  }

  private static double cost(Problem problem, int index, double traded) {
    return traded * problem.price(index) + problem.fee(index, traded) + problem.tax(index, traded);
  }

  private Trade execute(Problem problem, int index, double traded) {
    Asset asset = problem.market().asset(index);
    Side side = traded > 0 ? Side.BUY : Side.SELL;
    BigDecimal shares =
        BigDecimal.valueOf(Math.abs(traded)).setScale(SHARE_DECIMALS, RoundingMode.HALF_EVEN);
    if (side == Side.SELL) {
      shares = shares.min(BigDecimal.valueOf(problem.held(index)));
    }
    BigDecimal fee = money(problem.fee(index, traded));
    BigDecimal tax = money(problem.tax(index, traded));
    double price = problem.price(index);
    book.apply(
        new Fill(
            "fill-" + ++activities,
            investorId,
            asset.symbol(),
            side,
            shares.stripTrailingZeros(),
            BigDecimal.valueOf(price),
            fee,
            tax,
            book.millis()));
    double size = shares.doubleValue();
    return new Trade(
        asset.symbol(),
        side,
        size / asset.lotSize(),
        size,
        size * price,
        fee.doubleValue(),
        tax.doubleValue());
  }

  /** Rounded towards 0, so that a purchase that was affordable never overdraws. */
  private static BigDecimal money(double amount) {
    return BigDecimal.valueOf(amount).setScale(SHARE_DECIMALS, RoundingMode.DOWN);
  }
}
