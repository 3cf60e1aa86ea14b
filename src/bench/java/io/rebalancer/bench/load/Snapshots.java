package io.rebalancer.bench.load;

import io.rebalancer.bench.solver.Peer;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Times how long the service takes to answer one snapshot for all investors, and compares that with
 * the solves alone and with a pass-through topology.
 */
public final class Snapshots {
  /**
   * For the baselines. Few are needed, since the service has warmed up nearly all of their code.
   */
  private static final int WARM_UP_ROUNDS = 3;

  /** The time that a book gives each investor's first solve when thousands are due. */
  private static final Effort QUICK = Effort.ofMillis(5);

  /** The time that it gives an investor whose last solve ran out of time. */
  private static final Effort QUICKER = Effort.ofMillis(2);

  private static final int SCIP_SAMPLE = 20;
  private static final int SCIP_MILLIS = 5_000;

  private Snapshots() {}

  public static void run(ServiceUnderLoad harness, int rounds, boolean peers) throws Exception {
    ResultTable.line("the first snapshot, in a cold JVM", "%,d ms", harness.round());
    harness.warmUp(harness::round);
    int firstStep = harness.lastStep() + 1;
    harness.answers.take();
    long solves = harness.statistics().solves();
    Map<File, Long> segments = harness.segments(harness.service.topics().allocations());
    long[] millis = new long[rounds];
    for (int round = 0; round < rounds; round++) {
      millis[round] = harness.round();
    }
    long service = ResultTable.rounds("snapshot fully answered", millis);
    AnswerLatencies.Tally tally = harness.answers.take();
    ResultTable.answers(tally, harness.statistics().solves() - solves, LongStream.of(millis).sum());
    long written = harness.bytesAppendedSince(segments, harness.service.topics().allocations());
    ResultTable.line(
        "bytes an allocation",
        "%,d (%,d compressed)",
        tally.bytes() / tally.answers(),
        written / tally.answers());
    long changelog = harness.changelogBytes(harness::round);
    ResultTable.line(
        "changelog bytes a snapshot",
        "%,d (%,d an investor)",
        changelog,
        changelog / harness.investors);
    long heap = ServiceUnderLoad.heap();
    ResultTable.line(
        "live heap",
        "%,d MB, %,d bytes an investor",
        heap >> 20,
        (heap - harness.emptyHeap) / harness.investors);
    harness.check(harness.workload.prices(harness.lastStep()));
    if (peers) {
      compare(harness, firstStep, rounds, service);
    }
  }

  private static void compare(ServiceUnderLoad harness, int firstStep, int rounds, long service)
      throws Exception {
    List<byte[]> allocations = harness.answers.sample();
    // Background solves would take cores from the baselines.
    harness.service.runtime().close();
    long solving =
        ResultTable.rounds(
            "bare warm solves, on every core", bareSolves(harness, firstStep, rounds));
    long copying;
    try (PassThrough copy =
        new PassThrough(harness, harness.settings.integer("partitions"), record -> {})) {
      long[] all = copy.rounds(WARM_UP_ROUNDS + rounds, allocations);
      copying =
          ResultTable.rounds(
              "pass-through of as many allocations",
              Arrays.copyOfRange(all, WARM_UP_ROUNDS, all.length));
    }
    ResultTable.line(
        "service / (bare solves + pass-through)", "%.2f", (double) service / (solving + copying));
    scip(harness, firstStep, service);
  }

  /** The same problems at the same prices as the service had. Building them is not timed. */
  private static long[] bareSolves(ServiceUnderLoad harness, int firstStep, int rounds) {
    Solver solver = new Solver();
    Allocation[] last = new Allocation[harness.investors];
    long[] millis = new long[WARM_UP_ROUNDS + rounds];
    for (int round = 0; round < millis.length; round++) {
      boolean cold = round == 0;
      int step = Math.max(0, firstStep - WARM_UP_ROUNDS + round);
      Problem[] problems = new Problem[harness.investors];
      Arrays.parallelSetAll(
          problems,
          i ->
              cold
                  ? harness.workload.problem(i, step)
                  : harness.workload.problem(i, step).withPrevious(last[i].shares()));
      long start = System.currentTimeMillis();
      Arrays.parallelSetAll(
          last,
          i -> solver.solve(problems[i], !cold && Solver.isCutShort(last[i]) ? QUICKER : QUICK));
      millis[round] = System.currentTimeMillis() - start;
    }
    return Arrays.copyOfRange(millis, WARM_UP_ROUNDS, millis.length);
  }

  /**
   * The comparison favours SCIP: each problem counts with the quicker of two formulations, a search
   * that reaches the limit counts as done, and the cores are assumed to share the work perfectly.
   */
  private static void scip(ServiceUnderLoad harness, int step, long service) {
    int sample = Math.min(SCIP_SAMPLE, harness.investors);
    double total = 0;
    int proved = 0;
    for (int i = 0; i < sample; i++) {
      Problem problem = harness.workload.problem(i, step);
      Peer.Answer lazy = Peer.SCIP_LAZY.solve(problem, SCIP_MILLIS);
      Peer.Answer exact = Peer.SCIP.solve(problem, Math.min(SCIP_MILLIS, lazy.millis()));
      total += exact.proved() ? Math.min(exact.millis(), lazy.millis()) : lazy.millis();
      proved += lazy.proved() || exact.proved() ? 1 : 0;
    }
    double mean = total / sample;
    ResultTable.line(
        "SCIP, a problem",
        "mean %,.0f ms (%d of %d proved within %,d ms)",
        mean,
        proved,
        sample,
        SCIP_MILLIS);
    double book = mean * harness.investors / Runtime.getRuntime().availableProcessors();
    ResultTable.line("SCIP on every core / service", "%,.0f", book / service);
  }
}
