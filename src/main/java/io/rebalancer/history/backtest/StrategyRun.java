package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.history.study.ProblemVariants;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Simulates one strategy's account, a row at a time. */
final class StrategyRun {
  private final Backtest backtest;
  private final PriceTable prices;
  private final Strategy strategy;
  private final BacktestBook book;
  private final BacktestBroker broker;
  private final List<StrategyResult.Day> days = new ArrayList<>();
  private final Set<String> warnings = new TreeSet<>();
  private final Map<String, MarketQuotes.Price> suspects = new HashMap<>();
  private @Nullable Market market;
  private int unpricedRows;

  StrategyRun(Backtest backtest, Strategy strategy, BacktestListener listener) {
    this.backtest = backtest;
    this.strategy = strategy;
    prices = backtest.history().table();
    book = new BacktestBook(backtest.terms().marketId(), backtest.nodeLimit(), listener);
    broker = new BacktestBroker(book, backtest.subscription().investorId());
  }

  /**
   * Processes the next row.
   *
   * @param estimated a new estimate of the market, or null to keep the last; required on the first
   *     row
   */
  void step(int row, @Nullable Market estimated, boolean decides) {
    book.setTime(prices.time(row));
    List<Trade> fills = new ArrayList<>();
    if (market == null) {
      market = open(row, requireNonNull(estimated));
    } else {
      publishPrices(row);
      broker.payInterest(
          market,
          ChronoUnit.DAYS.between(prices.day(row - 1), prices.day(row))
              / ClosingPrices.DAYS_PER_YEAR);
      fills.addAll(broker.fill(market));
      if (estimated != null) {
        List<Trade> closed = broker.closeOut(market, estimated);
        closed.forEach(
            sale ->
                warnings.add(
                    sale.symbol()
                        + " had too few prices left on "
                        + prices.day(row)
                        + ", and was sold at its last."));
        fills.addAll(closed);
        market = replaceMarket(market, estimated);
      }
    }
    book.quotes().prices().forEach(price -> watchForJump(price, row));
    Problem problem = book.problem(market);
    if (days.isEmpty() && problem.capital() <= 0) {
      throw new InvalidInputException(
          "cash",
          "and holdings are worth nothing on "
              + prices.day(row)
              + ", but a backtest needs a capital above 0");
    }
    StrategyResult.Decision decision = decides ? decide(problem) : null;
    if (decides
        && (double) problem.frozen().size() / market.size() > market.guards().maxStaleShare()) {
      unpricedRows++;
    }
    if (decision != null) {
      broker.order(decision.trades());
    }
    days.add(
        new StrategyResult.Day(
            prices.day(row), problem.capital(), BacktestBroker.cash(problem), fills, decision));
  }

  /**
   * Warns of a suspect price, and again if its jump is later booked. After a split, for example,
   * the price can drift back within the jump limit, and the whole change then counts at once.
   */
  private void watchForJump(MarketQuotes.Price price, int row) {
    String symbol = price.symbol();
    MarketQuotes.Price before = suspects.remove(symbol);
    if (price.state() == MarketQuotes.State.SUSPECT) {
      suspects.put(symbol, price);
      warnings.add(
          symbol
              + " jumped past --max-jump, and stayed untraded at its price of "
              + Instant.ofEpochMilli(price.timestamp())
              + " for as long as that lasted.");
    } else if (before != null
        && Math.abs(Math.log(price.price() / requireNonNull(before.refusedPrice())))
            < Math.abs(Math.log(price.price() / before.price()))) {
      warnings.add(
          symbol
              + " never came back from its jump, so its whole change from "
              + before.price()
              + " to "
              + price.price()
              + " was booked on "
              + prices.day(row)
              + ". If that was a split, the results are wrong: use adjusted prices.");
    }
  }

  StrategyResult result() {
    List<String> all = new ArrayList<>(warnings);
    if (unpricedRows > 0) {
      all.add(
          "At "
              + unpricedRows
              + " of the decisions, too many assets had no good price (maxStaleShare), so the book held, as the service would.");
    }
    return new StrategyResult(strategy, days, all, backtest.history().periodsPerYear());
  }

  private Market open(int row, Market first) {
    Account account = requireNonNull(backtest.subscription().account());
    for (Holding holding : account.holdings()) {
      if (first.indexOf(holding.symbol()) < 0) {
        throw new InvalidInputException(
            "holdings",
            "has "
                + holding.symbol()
                + ", which has too few prices before "
                + prices.day(row)
                + ". Start later with --from");
      }
    }
    publishMarket(first);
    // The earlier rows give a price to an asset that has none on the first day.
    IntStream.rangeClosed(0, row).forEach(this::publishPrices);
    subscribe(
        SubscriptionFilter.restrictTo(first, backtest.subscription()).toBuilder()
            .account(new Account(account.cash(), account.holdings(), prices.time(row)))
            .build());
    return first;
  }

  /**
   * Switches to a new market. The subscription must be valid for the market at every step, so
   * removed assets leave it before the switch, and added assets join it afterwards.
   */
  private Market replaceMarket(Market old, Market next) {
    Subscription before = SubscriptionFilter.restrictTo(old, backtest.subscription());
    Subscription common = SubscriptionFilter.restrictTo(next, before);
    Subscription after = SubscriptionFilter.restrictTo(next, backtest.subscription());
    if (!common.equals(before)) {
      subscribe(common);
    }
    publishMarket(next);
    if (!after.equals(common)) {
      subscribe(after);
    }
    return next;
  }

  private void publishMarket(Market next) {
    for (String symbol : backtest.subscription().benchmark().keySet()) {
      if (next.indexOf(symbol) < 0) {
        warnings.add(
            "While " + symbol + " had too few prices, its benchmark weight counted as cash.");
      }
    }
    book.apply(
        new MarketUpdate(
            strategy == Strategy.CLASSICAL ? ProblemVariants.divisible(next) : next,
            book.millis()));
  }

  private void subscribe(Subscription subscription) {
    book.apply(new SubscriptionUpdate(subscription, book.millis()));
  }

  private void publishPrices(int row) {
    book.apply(PriceUpdate.snapshot(prices.snapshot(row), prices.time(row).toEpochMilli()));
  }

  private StrategyResult.@Nullable Decision decide(Problem problem) {
    return switch (strategy) {
      case REBALANCER ->
          toDecision(book.latestAllocation(), answer -> toPortfolio(problem, answer));
      case CLASSICAL ->
          toDecision(
              book.latestAllocation(),
              answer -> backtest.rounding().apply(problem, answer.shares()));
      case EQUAL_WEIGHTS -> equalWeights(problem);
      case BUY_AND_HOLD ->
          days.isEmpty() && problem.capital() == BacktestBroker.cash(problem)
              ? equalWeights(problem)
              : null;
    };
  }

  private static Portfolio toPortfolio(Problem problem, Allocation answer) {
    Map<String, Double> shares = answer.shares();
    return Portfolio.of(
        problem,
        problem.market().assets().stream()
            .mapToDouble(asset -> shares.getOrDefault(asset.symbol(), 0.0))
            .toArray());
  }

  private static StrategyResult.Decision toDecision(
      Allocation answer, Function<Allocation, Portfolio> target) {
    return answer.status().isSolved()
        ? StrategyResult.Decision.of(answer.status(), target.apply(answer))
        : new StrategyResult.Decision(answer.status(), List.of(), false);
  }

  /**
   * Divides the budget equally among the tradable assets. Respects the drift band, as the solver's
   * strategies do.
   */
  private static StrategyResult.Decision equalWeights(Problem problem) {
    Portfolio held = Portfolio.held(problem);
    int[] free =
        IntStream.range(0, problem.size())
            .filter(i -> !problem.isLocked(i) && !problem.isExcluded(i))
            .toArray();
    double fixed =
        IntStream.range(0, problem.size()).filter(problem::isLocked).mapToDouble(held::value).sum();
    Map<String, Double> wanted = new HashMap<>();
    IntStream.range(0, problem.size())
        .filter(problem::isLocked)
        .forEach(i -> wanted.put(problem.market().asset(i).symbol(), held.shares(i)));
    boolean invested = problem.capital() != BacktestBroker.cash(problem);
    for (int i : free) {
      Asset asset = problem.market().asset(i);
      double equal = Math.max(0, problem.budget() - fixed) / free.length / problem.price(i);
      // Keep a position that is within a lot of its target. Otherwise daily rounding would buy and
      // sell the same lot again and again.
      boolean near =
          invested && !asset.divisible() && Math.abs(equal - held.shares(i)) < asset.lotSize();
      wanted.put(asset.symbol(), near ? held.shares(i) : equal);
    }
    Rounding rounding = invested ? Rounding.NEAREST : Rounding.GREEDY;
    StrategyResult.Decision decision =
        StrategyResult.Decision.of(Status.FEASIBLE, rounding.apply(problem, wanted));
    double band =
        requireNonNullElse(problem.subscription().policy().driftBand(), 0.0) * problem.capital();
    double cashChange =
        decision.trades().stream()
            .mapToDouble(trade -> trade.side() == Side.SELL ? trade.value() : -trade.value())
            .sum();
    return invested
            && Math.abs(cashChange) <= band
            && decision.trades().stream().allMatch(trade -> trade.value() <= band)
        ? new StrategyResult.Decision(Status.HOLD, List.of(), false)
        : decision;
  }
}
