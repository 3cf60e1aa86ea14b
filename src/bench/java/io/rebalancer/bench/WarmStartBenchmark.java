package io.rebalancer.bench;

import static java.util.Objects.requireNonNull;

import io.rebalancer.bench.load.InvestedAccounts;
import io.rebalancer.bench.load.PriceRows;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.solver.TaxableAccounts;
import io.rebalancer.solver.WarmStart;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Warm answers beside cold ones, in the library, over a day of minute prices with trades filled.
 * The day runs from noon to noon, so it has an overnight jump and a new date. The argument is the
 * number of accounts. The trackers then run again with five tax lots for each holding, by relief.
 */
public final class WarmStartBenchmark {
  private static final int MINUTES = 390;

  private static final LocalDate FIRST_DAY = LocalDate.of(2026, 3, 16);
  private static final int LOTS_EACH = 5;

  /** One answer in this many is also solved cold. */
  private static final int COLD_EVERY = 50;

  private static final List<String> KINDS =
      List.of("trackers under 100,000", "larger trackers", "risk against return", "target return");

  private static final Solver SOLVER = new Solver();
  private static final Effort EFFORT = Effort.ofMillis(1000);

  /** A number of answers, and the time that they took. */
  private static final class Timing {
    long count;
    long nanos;

    void add(long time) {
      count++;
      nanos += time;
    }

    double micros() {
      return count == 0 ? 0 : nanos / 1e3 / count;
    }
  }

  private static final class Tally {
    final Map<AnswerSource, Timing> bySource = new EnumMap<>(AnswerSource.class);
    final Timing warm = new Timing();
    final Timing holds = new Timing();
    final Timing cold = new Timing();
    final Timing coldHolds = new Timing();
    long searchedHolds;

    Timing of(AnswerSource source) {
      return bySource.computeIfAbsent(source, key -> new Timing());
    }

    void print(String name) {
      System.out.print("| " + name);
      for (AnswerSource source : AnswerSource.values()) {
        Timing timing = of(source);
        System.out.printf(
            Locale.ROOT,
            " | %.2f%% at %.0f µs",
            100.0 * timing.count / warm.count,
            timing.micros());
      }
      System.out.printf(
          Locale.ROOT,
          " | %.2f%% | %.1f µs | %.0f µs | %.0f | %.0f | %.3f%% |%n",
          100 - 100.0 * holds.count / warm.count,
          warm.micros(),
          cold.micros(),
          cold.micros() / warm.micros(),
          coldHolds.micros() / holds.micros(),
          100 - 100.0 * searchedHolds / holds.count);
    }
  }

  private final Market market;
  private final Subscription[] accounts;
  private final WarmStart[] warmStarts;
  private final boolean[] changed;
  private final Tally[][] tallies;
  private final Tally total = new Tally();
  private final Map<String, Tally> byKind = new LinkedHashMap<>();
  private final boolean withLots;

  private WarmStartBenchmark(InvestedAccounts workload, int count, boolean withLots) {
    this.withLots = withLots;
    market = workload.market();
    accounts = new Subscription[count];
    warmStarts = new WarmStart[count];
    changed = new boolean[count];
    tallies = new Tally[count][];
    if (!withLots) {
      KINDS.forEach(kind -> byKind.put(kind, new Tally()));
    }
    MarketPrices prices = prices(workload, 0);
    for (int a = 0; a < count; a++) {
      Problem problem = Problem.of(prices, workload.investor(withLots ? 2 * a : a));
      if (withLots) {
        problem = problem.withSubscription(TaxableAccounts.withLots(problem, LOTS_EACH, a));
      }
      accounts[a] = problem.subscription();
      tallies[a] = new Tally[] {total, byKind.computeIfAbsent(kind(a, problem), k -> new Tally())};
      warmStarts[a] = new WarmStart();
      fill(a, problem, SOLVER.solve(problem, EFFORT, warmStarts[a]));
    }
  }

  private static String kind(int account, Problem problem) {
    GainsTax tax = problem.subscription().gainsTax();
    return tax != null
        ? "tax lots, " + tax.relief()
        : KINDS.get(account % 2 == 1 ? 2 + account / 2 % 2 : problem.capital() < 100_000 ? 0 : 1);
  }

  public static void main(String[] args) {
    int count = args.length > 0 ? Integer.parseInt(args[0]) : 2000;
    InvestedAccounts workload = new InvestedAccounts(PriceRows.minutes());
    System.out.println(
        "| Accounts | Kept | Refreshed | Searched | Trade | Warm | Cold | Ratio | For holds"
            + " | Holds without a search |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    report(workload, count, false);
    report(workload, (count + 1) / 2, true);
  }

  private static void report(InvestedAccounts workload, int count, boolean withLots) {
    // The first run is for the just-in-time compiler.
    new WarmStartBenchmark(workload, Math.min(count, 200), withLots).runDay(workload);
    WarmStartBenchmark day = new WarmStartBenchmark(workload, count, withLots);
    day.runDay(workload);
    day.byKind.forEach((kind, tally) -> tally.print(kind));
    day.total.print(withLots ? "all with tax lots" : "all without");
  }

  private MarketPrices prices(InvestedAccounts workload, int minute) {
    return MarketPrices.of(market, workload.prices(minute))
        .on(FIRST_DAY.plusDays(minute < MINUTES / 2 ? 0 : 1));
  }

  private void runDay(InvestedAccounts workload) {
    for (int minute = 1; minute <= MINUTES; minute++) {
      MarketPrices prices = prices(workload, minute);
      for (int a = 0; a < accounts.length; a++) {
        if ((a / 4 + minute) % COLD_EVERY == 0) {
          solveCold(a, prices);
        }
        answerWarm(a, prices);
      }
    }
  }

  private void solveCold(int account, MarketPrices prices) {
    long start = System.nanoTime();
    Allocation answer = SOLVER.solve(Problem.of(prices, accounts[account]), EFFORT);
    long nanos = System.nanoTime() - start;
    for (Tally tally : tallies[account]) {
      tally.cold.add(nanos);
      if (answer.trades().isEmpty()) {
        tally.coldHolds.add(nanos);
      }
    }
  }

  private void answerWarm(int account, MarketPrices prices) {
    WarmStart warmStart = warmStarts[account];
    long start = System.nanoTime();
    Problem problem =
        !changed[account] && warmStart.provesHold(prices)
            ? null
            : Problem.of(prices, accounts[account]);
    Allocation answer = problem == null ? null : SOLVER.solve(problem, EFFORT, warmStart);
    long nanos = System.nanoTime() - start;
    if (problem != null) {
      fill(account, problem, requireNonNull(answer));
    }
    for (Tally tally : tallies[account]) {
      tally.of(warmStart.lastSource()).add(nanos);
      tally.warm.add(nanos);
      if (!changed[account]) {
        tally.holds.add(nanos);
        tally.searchedHolds += warmStart.lastSource() == AnswerSource.SEARCH ? 1 : 0;
      }
    }
  }

  private void fill(int account, Problem problem, Allocation answer) {
    changed[account] = !answer.trades().isEmpty();
    if (changed[account] && withLots) {
      accounts[account] = TaxableAccounts.filled(problem, answer);
    } else if (changed[account]) {
      List<Holding> holdings =
          answer.positions().stream()
              .map(position -> new Holding(position.symbol(), position.shares(), null))
              .toList();
      double cash = Math.max(0, requireNonNull(answer.figures()).cash());
      accounts[account] =
          accounts[account].toBuilder().account(new Account(cash, holdings, null)).build();
    }
  }
}
