package io.rebalancer.bench.load;

import io.rebalancer.bench.solver.Peer;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;

/**
 * What a snapshot would take without the service, projected from a sample of its problems. Each
 * figure favours the baseline: building a problem is not timed, a search that reaches its limit
 * counts as done, and the cores are assumed to share the work perfectly.
 */
final class Baselines {
  private static final Effort COLD_LIMIT = Effort.ofMillis(250);
  private static final int COLD_PASSES = 3;
  private static final int SCIP_MILLIS = 5_000;

  private final int accounts;
  private final long serviceMillis;

  Baselines(int accounts, long serviceMillis) {
    this.accounts = accounts;
    this.serviceMillis = serviceMillis;
  }

  /** The quickest of a few passes, in CPU time, which the service's own threads cannot add to. */
  void coldSolves(List<Problem> problems) {
    double mean = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < COLD_PASSES; pass++) {
      double total = problems.parallelStream().mapToDouble(Baselines::coldMillis).sum();
      mean = Math.min(mean, total / problems.size());
    }
    ResultTable.line("a cold solve", "mean %.3f ms, of %,d", mean, problems.size());
    ResultTable.line("cold solves on every core / service", "%,.1f", ratio(mean));
  }

  private static double coldMillis(Problem problem) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    new Solver().solve(problem, COLD_LIMIT);
    return (threads.getCurrentThreadCpuTime() - start) / 1e6;
  }

  /** Each problem counts with the quickest of the formulations that can state it. */
  void scip(List<Problem> problems) {
    double total = 0;
    int proved = 0;
    for (Problem problem : problems) {
      double millis = SCIP_MILLIS;
      boolean anyProof = false;
      Portfolio found = null;
      for (Peer peer : List.of(Peer.SCIP_LAZY, Peer.SCIP)) {
        if (peer == Peer.SCIP || peer.accepts(problem)) {
          Peer.Answer answer = peer.solve(problem, millis);
          millis = Math.min(millis, answer.millis());
          anyProof |= answer.proved();
          found = answer.proved() ? answer.portfolio() : found;
        }
      }
      total += millis;
      proved += anyProof ? 1 : 0;
      ResultTable.progress(
          "SCIP, investor %s: %,.0f ms%s",
          problem.subscription().investorId(),
          millis,
          found == null ? "" : difference(problem, found));
    }
    double mean = total / problems.size();
    ResultTable.line(
        "SCIP, a problem",
        "mean %,.0f ms (%d of %d proved within %,d ms)",
        mean,
        proved,
        problems.size(),
        SCIP_MILLIS);
    ResultTable.line("SCIP on every core / service", "%,.0f", ratio(mean));
  }

  /** Shows that both solved the same problem. */
  private static String difference(Problem problem, Portfolio found) {
    Allocation cold = new Solver().solve(problem, COLD_LIMIT);
    if (!cold.status().isSolved()) {
      return "";
    }
    Portfolio own = Portfolio.of(problem, problem.withPrevious(cold.shares()).previous());
    return String.format(
        Locale.ROOT,
        ", %d trades, objective %+.1e from a cold solve's",
        found.trades().size(),
        found.objectiveValue() - own.objectiveValue());
  }

  private double ratio(double meanMillis) {
    return meanMillis * accounts / Runtime.getRuntime().availableProcessors() / serviceMillis;
  }
}
