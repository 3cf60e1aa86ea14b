package io.rebalancer.cli;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.backtest.Backtest;
import io.rebalancer.history.backtest.BacktestReport;
import io.rebalancer.history.backtest.Baselines;
import io.rebalancer.history.backtest.NetLosses;
import io.rebalancer.history.estimate.ClosingPrices;
import io.rebalancer.history.estimate.Estimator;
import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.history.estimate.Spacing;
import io.rebalancer.history.study.Rounding;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Backtests one subscription. */
@Command(
    name = "backtest",
    abbreviateSynopsis = true,
    sortOptions = false,
    description =
        "Walks a subscription forward through price history, beside the usual alternatives.")
final class BacktestCommand implements Callable<Integer> {

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @SuppressWarnings("NullAway.Init")
  @Option(
      names = "--subscription",
      required = true,
      paramLabel = "FILE.json",
      description = "The account at the start, and its terms.")
  private Path subscriptionFile;

  @Option(
      names = "--window",
      paramLabel = "PERIODS",
      description =
          "How many returns each estimate uses (default 252 daily, 104 weekly or 36 monthly ones).")
  private @Nullable Integer window;

  @Option(
      names = "--rebalance",
      paramLabel = "SPACING",
      description = "How often to decide: daily (at every row; default), weekly or monthly.")
  private Spacing rebalance = Spacing.DAILY;

  @Option(
      names = "--reestimate",
      paramLabel = "SPACING",
      description = "How often to estimate the market: daily, weekly or monthly (default).")
  private Spacing reestimate = Spacing.MONTHLY;

  @Option(
      names = "--rounding",
      paramLabel = "ROUNDING",
      description = "Of the classical answer: down, nearest (default) or greedy.")
  private Rounding rounding = Rounding.NEAREST;

  @Option(
      names = "--calendar-months",
      paramLabel = "MONTHS",
      description = "Beside an objective: how often the calendar strategy rebalances (default 3).")
  private @Nullable Integer calendarMonths;

  @Option(
      names = "--band",
      paramLabel = "WEIGHT",
      description =
          "Beside an objective: the drift at which the band strategy rebalances (default 0.05).")
  private @Nullable Double band;

  @Option(
      names = "--net-losses",
      paramLabel = "carry|refund",
      description =
          "With a gainsTax: carry a year's net loss forward (default), or refund its tax.")
  private @Nullable NetLosses netLosses;

  @Mixin private StudyOptions study = new StudyOptions();

  @Mixin private EstimateOptions estimate = new EstimateOptions();

  @Override
  public Integer call() throws IOException {
    Consumer<String> notes = CommandSupport.notes(spec);
    Estimator estimator = estimate.estimator();
    Subscription subscription = SubscriptionJson.read(subscriptionFile);
    if (subscription.solver().timeLimitMs() != null) {
      notes.accept(
          "The subscription has a solver.timeLimitMs, so another run may give other results.");
    }
    if (subscription.policy().orders() != Policy.Orders.OFF) {
      notes.accept("The backtest fills each allocation itself, as if policy.orders were OFF.");
    }
    Baselines baselines = baselines(subscription);
    if (netLosses != null && subscription.gainsTax() == null) {
      throw new InvalidInputException("--net-losses", "needs a subscription with a gainsTax");
    }
    ClosingPrices history = estimate.closes(notes);
    estimator.inspect(history, notes);
    MarketTerms terms = estimate.terms(subscription.marketId(), history, notes);
    Backtest backtest =
        new Backtest(
            history,
            subscription,
            estimator,
            terms,
            requireNonNullElse(window, Backtest.defaultWindow(history)),
            rebalance,
            reestimate,
            rounding,
            baselines,
            requireNonNullElse(netLosses, NetLosses.CARRY),
            study.nodeLimit());
    return study.run(runner -> BacktestReport.of(backtest, backtest.run(runner)));
  }

  private Baselines baselines(Subscription subscription) {
    if (subscription.objective() == null && (calendarMonths != null || band != null)) {
      throw new InvalidInputException(
          band != null ? "--band" : "--calendar-months", "needs a subscription with an objective");
    }
    return new Baselines(
        requireNonNullElse(calendarMonths, Baselines.DEFAULT.calendarMonths()),
        requireNonNullElse(band, Baselines.DEFAULT.band()));
  }
}
