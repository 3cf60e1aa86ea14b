package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.history.study.ProblemVariants;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import io.rebalancer.model.limit.Budget;
import io.rebalancer.solver.Effort;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Simulates one strategy's account, a row at a time. */
final class StrategyRun {
  private final Backtest backtest;
  private final PriceTable prices;
  private final Strategy strategy;
  private final BacktestBook book;
  private final BacktestBroker broker;
  private final @Nullable TaxPayments taxPayments;
  private final List<StrategyResult.Day> days = new ArrayList<>();
  private final Set<String> warnings = new TreeSet<>();
  private final JumpWatch jumps = new JumpWatch(warnings::add);
  private Subscription terms;
  private @Nullable Market market;
  private @Nullable TargetWeights model;
  private @Nullable Problem previous;
  private long rebalancedPeriod = Long.MIN_VALUE;
  private int unpricedRows;

  StrategyRun(Backtest backtest, Strategy strategy, BacktestListener listener) {
    this.backtest = backtest;
    this.strategy = strategy;
    prices = backtest.history().table();
    book = new BacktestBook(backtest.terms().marketId(), backtest.nodeLimit(), listener);
    broker = new BacktestBroker(book, backtest.subscription().investorId());
    terms = backtest.subscription();
    GainsTax rates = terms.gainsTax();
    taxPayments =
        rates == null
            ? null
            : new TaxPayments(book, rates, terms.yearStart(), backtest.netLosses());
    if (strategy == Strategy.PAPER) {
      // Until the first model portfolio is solved, it tracks cash.
      terms =
          PaperModel.of(
              terms, followsModel() ? Map.of(prices.symbols().get(0), 0.0) : terms.benchmark());
    }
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
    double taxPaid = 0;
    if (market == null) {
      market = open(row, requireNonNull(estimated));
    } else {
      publishPrices(row);
      broker.payInterest(market, yearsSincePrevious(row));
      fills.addAll(broker.fill(market));
      if (decides && taxPayments != null) {
        // Only before a decision, which can then raise the cash or invest a refund.
        taxPaid = taxPayments.settle(prices.day(row));
        broker.payTax(market, taxPaid);
      }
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
    book.quotes().prices().forEach(price -> jumps.watch(price, prices.day(row)));
    Problem problem = book.problem(market);
    warnings.addAll(problem.warnings());
    if (days.isEmpty() && problem.capital() <= 0) {
      throw new InvalidInputException(
          "cash",
          "and holdings"
              + (terms.reserve() == null ? "" : ", less the reserve,")
              + " are worth nothing on "
              + prices.day(row)
              + ", but a backtest needs a capital above 0");
    }
    if (estimated != null && followsModel()) {
      updateModel(problem);
    }
    StrategyResult.Decision decision = decides ? decide(problem, row) : null;
    if (decides && lacksPrices(problem)) {
      unpricedRows++;
    }
    if (decision != null) {
      broker.order(decision.trades());
    }
    days.add(
        new StrategyResult.Day(
            prices.day(row),
            problem.capital(),
            Budget.freeCash(problem),
            taxPaid,
            benchmarkReturn(problem, row),
            fills,
            decision));
    previous = problem;
  }

  private double yearsSincePrevious(int row) {
    return ChronoUnit.DAYS.between(prices.day(row - 1), prices.day(row))
        / ClosingPrices.DAYS_PER_YEAR;
  }

  private static boolean lacksPrices(Problem problem) {
    return (double) problem.frozen().size() / problem.size()
        > problem.market().guards().maxStaleShare();
  }

  /**
   * Uses the same good prices as the account's value. Weight that is in no listed asset is cash.
   */
  private double benchmarkReturn(Problem problem, int row) {
    if (previous == null) {
      return 0;
    }
    double interest = Math.pow(1 + problem.market().cashReturn(), yearsSincePrevious(row)) - 1;
    double total = interest;
    for (Map.Entry<String, Double> weight : backtest.subscription().benchmark().entrySet()) {
      int before = previous.market().indexOf(weight.getKey());
      int now = problem.market().indexOf(weight.getKey());
      if (before >= 0 && now >= 0) {
        total += weight.getValue() * (problem.price(now) / previous.price(before) - 1 - interest);
      }
    }
    return total;
  }

  private boolean followsModel() {
    return strategy == Strategy.CALENDAR
        || strategy == Strategy.BANDS
        || (strategy == Strategy.PAPER && PaperModel.tracksModel(backtest.subscription()));
  }

  private void updateModel(Problem problem) {
    List<Asset> assets = problem.market().assets();
    model =
        TargetWeights.of(
            problem,
            SubscriptionFilter.restrictTo(assets, backtest.subscription()),
            Effort.ofNodes(backtest.nodeLimit()));
    if (strategy == Strategy.PAPER && model.status().isSolved()) {
      terms = PaperModel.of(backtest.subscription(), model.weights());
      subscribe(SubscriptionFilter.restrictTo(assets, terms));
    }
  }

  /** Ends the run. */
  StrategyResult result() {
    List<String> all = new ArrayList<>(warnings);
    if (unpricedRows > 0) {
      all.add(
          "At "
              + unpricedRows
              + " of the decisions, too many assets had no good price (maxStaleShare), so the book held, as the service would.");
    }
    return new StrategyResult(
        strategy,
        days,
        all,
        backtest.history().periodsPerYear(),
        taxPayments == null ? null : sellAll(taxPayments));
  }

  private AfterTax sellAll(TaxPayments payments) {
    Market last = requireNonNull(market);
    List<TaxYear> years = payments.years();
    double value = book.problem(last).capital() - payments.owed(years);
    broker.sellAll(last);
    return new AfterTax(
        years, value, book.problem(last).capital() - payments.owed(payments.years()));
  }

  private Market open(int row, Market first) {
    Account account = requireNonNull(backtest.subscription().account());
    for (Holding holding : account.holdings()) {
      // An unlisted holding that joined the market later would count as a return.
      if (first.indexOf(holding.symbol()) < 0 && prices.symbols().contains(holding.symbol())) {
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
        SubscriptionFilter.keepingState(first.assets(), terms).toBuilder()
            .account(new Account(account.cash(), account.holdings(), prices.time(row)))
            .build());
    return first;
  }

  /**
   * Switches to a new market. The subscription must be valid for the market at every step, so
   * removed assets leave it before the switch, and added assets join it afterwards.
   */
  private Market replaceMarket(Market old, Market next) {
    List<Asset> kept =
        old.assets().stream().filter(asset -> next.indexOf(asset.symbol()) >= 0).toList();
    Subscription before = SubscriptionFilter.restrictTo(old.assets(), terms);
    Subscription common = SubscriptionFilter.restrictTo(kept, terms);
    Subscription after = SubscriptionFilter.restrictTo(next.assets(), terms);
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

  private StrategyResult.@Nullable Decision decide(Problem problem, int row) {
    return switch (strategy) {
      case REBALANCER, PAPER ->
          toDecision(book.latestAllocation(), answer -> toPortfolio(problem, answer));
      case CLASSICAL ->
          toDecision(
              book.latestAllocation(),
              answer -> backtest.rounding().apply(problem, answer.shares()));
      case CALENDAR -> onCalendar(problem, backtest.baselines().period(prices.day(row)));
      case BANDS -> outsideBands(problem);
      case EQUAL_WEIGHTS -> EqualWeights.decide(problem);
      case BUY_AND_HOLD ->
          days.isEmpty() && !EqualWeights.isInvested(problem) ? EqualWeights.decide(problem) : null;
    };
  }

  /** Rebalances once in each period, at the first decision that has a model and enough prices. */
  private StrategyResult.@Nullable Decision onCalendar(Problem problem, long period) {
    if (period == rebalancedPeriod && !TaxPayments.mustRaiseCash(problem)) {
      return null;
    }
    StrategyResult.Decision decision = toModel(problem, rebalanced -> true);
    if (decision.status().isSolved()) {
      rebalancedPeriod = period;
    }
    return decision;
  }

  private StrategyResult.Decision outsideBands(Problem problem) {
    return toModel(
        problem,
        rebalanced -> requireNonNull(model).mendsDrift(rebalanced, backtest.baselines().band()));
  }

  private StrategyResult.Decision toModel(Problem problem, Predicate<Portfolio> isDue) {
    Status status = problem.capital() > 0 ? requireNonNull(model).status() : Status.INFEASIBLE;
    if (lacksPrices(problem) || !status.isSolved()) {
      return StrategyResult.Decision.none(status.isSolved() ? Status.HOLD : status);
    }
    Portfolio rebalanced = ModelRebalance.of(problem, requireNonNull(model));
    // A reserve that the cash does not cover yet is raised at once.
    return Budget.freeCash(problem) < 0 || isDue.test(rebalanced)
        ? StrategyResult.Decision.of(status, rebalanced)
        : StrategyResult.Decision.none(Status.HOLD);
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
        : StrategyResult.Decision.none(answer.status());
  }
}
