package io.rebalancer.bench;

import static java.util.Objects.requireNonNull;

import io.rebalancer.bench.load.InvestedAccounts;
import io.rebalancer.bench.load.PriceRows;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.solver.WarmStart;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Warm answers beside cold ones, in the library, over a day of minute prices with trades filled.
 * The day runs from noon to noon, so it has an overnight jump. The argument is the number of
 * accounts.
 */
public final class WarmStartBenchmark {
  private static final int MINUTES = 390;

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
          " | %.2f%% | %.1f µs | %.0f µs | %.0f | %.0f |%n",
          100 - 100.0 * holds.count / warm.count,
          warm.micros(),
          cold.micros(),
          cold.micros() / warm.micros(),
          coldHolds.micros() / holds.micros());
    }
  }

  private final Market market;
  private final Subscription[] accounts;
  private final WarmStart[] warmStarts;
  private final boolean[] changed;
  private final Tally[][] tallies;
  private final Tally total = new Tally();
  private final List<Tally> byKind = KINDS.stream().map(kind -> new Tally()).toList();

  private WarmStartBenchmark(InvestedAccounts workload, int count) {
    market = workload.market();
    accounts = IntStream.range(0, count).mapToObj(workload::investor).toArray(Subscription[]::new);
    warmStarts = new WarmStart[count];
    changed = new boolean[count];
    tallies = new Tally[count][];
    double[] prices = inOrder(workload.prices(0));
    for (int a = 0; a < count; a++) {
      Problem problem = Problem.of(market, prices, accounts[a], Set.of());
      int kind = a % 2 == 1 ? 2 + a / 2 % 2 : problem.capital() < 100_000 ? 0 : 1;
      tallies[a] = new Tally[] {total, byKind.get(kind)};
      warmStarts[a] = new WarmStart();
      fill(a, SOLVER.solve(problem, EFFORT, warmStarts[a]));
    }
  }

  public static void main(String[] args) {
    int count = args.length > 0 ? Integer.parseInt(args[0]) : 2000;
    InvestedAccounts workload = new InvestedAccounts(PriceRows.minutes());
    // The first run is for the just-in-time compiler.
    new WarmStartBenchmark(workload, Math.min(count, 200)).runDay(workload);
    WarmStartBenchmark day = new WarmStartBenchmark(workload, count);
    day.runDay(workload);
    System.out.println(
        "| Accounts | Kept | Refreshed | Searched | Trade | Warm | Cold | Ratio | For holds |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (int kind = 0; kind < KINDS.size(); kind++) {
      day.byKind.get(kind).print(KINDS.get(kind));
    }
    day.total.print("all");
  }

  private double[] inOrder(Map<String, Double> prices) {
    return market.assets().stream()
        .mapToDouble(asset -> requireNonNull(prices.get(asset.symbol())))
        .toArray();
  }

  private void runDay(InvestedAccounts workload) {
    for (int minute = 1; minute <= MINUTES; minute++) {
      double[] prices = inOrder(workload.prices(minute));
      for (int a = 0; a < accounts.length; a++) {
        if ((a / 4 + minute) % COLD_EVERY == 0) {
          solveCold(a, prices);
        }
        answerWarm(a, prices);
      }
    }
  }

  private void solveCold(int account, double[] prices) {
    long start = System.nanoTime();
    Allocation answer =
        SOLVER.solve(Problem.of(market, prices, accounts[account], Set.of()), EFFORT);
    long nanos = System.nanoTime() - start;
    for (Tally tally : tallies[account]) {
      tally.cold.add(nanos);
      if (answer.trades().isEmpty()) {
        tally.coldHolds.add(nanos);
      }
    }
  }

  private void answerWarm(int account, double[] prices) {
    WarmStart warmStart = warmStarts[account];
    long start = System.nanoTime();
    Allocation answer =
        !changed[account] && warmStart.provesHold(prices, Set.of())
            ? null
            : SOLVER.solve(
                Problem.of(market, prices, accounts[account], Set.of()), EFFORT, warmStart);
    long nanos = System.nanoTime() - start;
    if (answer != null) {
      fill(account, answer);
    }
    for (Tally tally : tallies[account]) {
      tally.of(warmStart.lastSource()).add(nanos);
      tally.warm.add(nanos);
      if (!changed[account]) {
        tally.holds.add(nanos);
      }
    }
  }

  private void fill(int account, Allocation answer) {
    changed[account] = !answer.trades().isEmpty();
    if (changed[account]) {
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
