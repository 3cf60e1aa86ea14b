package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import io.rebalancer.model.internal.Conversion;
import io.rebalancer.model.limit.Budget;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A backtest's simulated broker. It fills orders at the next good price, charges fees and taxes,
 * and pays interest on cash. A purchase never overdraws the account, and never spends the reserve.
 */
final class BacktestBroker {

  /** The smallest tradable quantity of a divisible asset. Real brokers have one too. */
  private static final double MIN_SHARES = 1e-8;

  private static final int SHARE_DECIMALS = 8;

  /** A sale must agree with the lots that it names to within {@link Problem#NO_SHARES}. */
  private static final int NAMED_SHARE_DECIMALS = 10;

  private final BacktestBook book;
  private final String investorId;
  private final Map<String, Trade> open = new LinkedHashMap<>();
  private long activities;

  BacktestBroker(BacktestBook book, String investorId) {
    this.book = book;
    this.investorId = investorId;
  }

  /** Replaces the open orders, as each allocation replaces the one before. */
  void order(List<Trade> trades) {
    open.clear();
    trades.forEach(trade -> open.put(trade.symbol(), trade));
  }

  /** Fills the open orders. An order for an asset with no good price stays open. */
  List<Trade> fill(Market market) {
    Problem problem = book.problem(market);
    double cash = Budget.freeCash(problem);
    List<Trade> fills = new ArrayList<>();
    for (Trade order : List.copyOf(open.values())) {
      int i = market.indexOf(order.symbol());
      if (i >= 0 && !problem.frozen().contains(order.symbol())) {
        open.remove(order.symbol());
        double traded =
            order.side() == Side.BUY
                ? affordable(problem, i, order.shares(), cash)
                : -order.shares();
        if (Math.abs(traded) >= MIN_SHARES) {
          cash -= cost(problem, i, traded);
          fills.add(execute(problem, i, traded, order.taxLots()));
        }
      }
    }
    return fills;
  }

  /** Sells the holdings that the next market no longer lists, at their last good price. */
  List<Trade> closeOut(Market market, Market next) {
    open.keySet().removeIf(symbol -> next.indexOf(symbol) < 0);
    return sellWhole(market, i -> next.indexOf(market.asset(i).symbol()) < 0);
  }

  /** Sells every holding that the market lists, at its last good price. */
  void sellAll(Market market) {
    sellWhole(market, i -> true);
  }

  private List<Trade> sellWhole(Market market, IntPredicate chosen) {
    Problem problem = book.problem(market);
    return IntStream.range(0, market.size())
        .filter(i -> problem.held(i) >= MIN_SHARES && chosen.test(i))
        .mapToObj(i -> execute(problem, i, -problem.held(i), List.of()))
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
    credit(problem, "interest-", money(balance * (Math.pow(1 + market.cashReturn(), years) - 1)));
  }

  /** Takes the gains tax from the cash, even if that overdraws it. A refund is below 0. */
  void payTax(Market market, double tax) {
    if (tax != 0) {
      credit(book.problem(market), "tax-", money(-tax));
    }
  }

  private void credit(Problem problem, String idPrefix, BigDecimal amount) {
    if (amount.signum() != 0) {
      // Dated just before this row, so that a reserve which is stated now already includes it.
      book.apply(new CashMovement(idPrefix + ++activities, investorId, amount, book.millis() - 1));
    }
    if (amount.signum() < 0 && Budget.reserve(problem) > 0) {
      // The book takes a debit for a withdrawal, and lowers the reserve. Restore it.
      book.apply(
          new SubscriptionUpdate(
              SubscriptionFilter.withoutState(problem.subscription())
                  .reserve(Budget.reserve(problem))
                  .build(),
              book.millis()));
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

  /** Reports a fill as a broker does: in the asset's currency, and with the lots that it sold. */
  private Trade execute(Problem problem, int index, double traded, List<SoldLot> advised) {
    Asset asset = problem.market().asset(index);
    Side side = traded > 0 ? Side.BUY : Side.SELL;
    List<Fill.NamedLot> lots =
        advised.stream()
            .filter(lot -> lot.id() != null)
            .map(
                lot ->
                    new Fill.NamedLot(requireNonNull(lot.id()), BigDecimal.valueOf(lot.shares())))
            .toList();
    BigDecimal shares =
        BigDecimal.valueOf(Math.abs(traded))
            .setScale(
                lots.isEmpty() ? SHARE_DECIMALS : NAMED_SHARE_DECIMALS, RoundingMode.HALF_EVEN);
    if (side == Side.SELL) {
      BigDecimal held = BigDecimal.valueOf(problem.held(index));
      shares = -traded == problem.held(index) ? held : shares.min(held);
    }
    Conversion conversion = Conversion.of(asset.currency(), problem.market().currency());
    double factor =
        conversion.factor(pair -> problem.prices().rates().getOrDefault(pair, Double.NaN));
    BigDecimal fee = money(problem.fee(index, traded) / factor);
    BigDecimal tax = money(problem.tax(index, traded) / factor);
    book.apply(
        new Fill(
            "fill-" + ++activities,
            investorId,
            asset.symbol(),
            side,
            shares.stripTrailingZeros(),
            BigDecimal.valueOf(problem.prices().localPrice(index)),
            fee,
            tax,
            null,
            conversion.pair() == null ? null : BigDecimal.valueOf(factor * conversion.assetUnits()),
            lots,
            book.millis(),
            null));
    double size = shares.doubleValue();
    return new Trade(
        asset.symbol(),
        side,
        size / asset.lotSize(),
        size,
        size * problem.price(index),
        factor * fee.doubleValue(),
        factor * tax.doubleValue());
  }

  /** Rounded towards 0, so that a purchase that was affordable never overdraws. */
  private static BigDecimal money(double amount) {
    return BigDecimal.valueOf(amount).setScale(SHARE_DECIMALS, RoundingMode.DOWN);
  }
}
