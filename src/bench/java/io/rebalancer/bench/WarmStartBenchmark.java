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
import java.util.List;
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

  private static final class Tally {
    final long[] answers = new long[AnswerSource.values().length];
    final long[] nanos = new long[AnswerSource.values().length];
    long rebalances;
    long coldSolves;
    long coldNanos;

    void print(String name) {
      double all = answers[0] + answers[1] + answers[2];
      double warm = (nanos[0] + nanos[1] + nanos[2]) / all / 1e3;
      double cold = coldNanos / 1e3 / coldSolves;
      StringBuilder row = new StringBuilder("| " + name);
      for (int source = 0; source < answers.length; source++) {
        row.append(
            " | %.2f%% at %.1f µs"
                .formatted(100 * answers[source] / all, nanos[source] / 1e3 / answers[source]));
      }
      System.out.printf(
          "%s | %.2f%% | %.1f µs | %.0f µs | %.0f |%n",
          row, 100 * rebalances / all, warm, cold, cold / warm);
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
    System.out.println("| Accounts | Kept | Refreshed | Searched | Trade | Warm | Cold | Ratio |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|");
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
    SOLVER.solve(Problem.of(market, prices, accounts[account], Set.of()), EFFORT);
    long nanos = System.nanoTime() - start;
    for (Tally tally : tallies[account]) {
      tally.coldSolves++;
      tally.coldNanos += nanos;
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
      tally.answers[warmStart.lastSource().ordinal()]++;
      tally.nanos[warmStart.lastSource().ordinal()] += nanos;
      tally.rebalances += changed[account] ? 1 : 0;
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
