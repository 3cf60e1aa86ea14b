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

/** How long a whole book takes to answer one snapshot, beside the parts of that work alone. */
public final class Snapshots {
  /** For the peers. The service has warmed up nearly all of their code. */
  private static final int WARM_UP_ROUNDS = 3;

  /** What a book gives each investor's first answer when thousands are due. */
  private static final Effort QUICK = Effort.ofMillis(5);

  /** And what it gives one whose last search ran out of time. */
  private static final Effort QUICKER = Effort.ofMillis(2);

  private static final int SCIP_SAMPLE = 20;
  private static final int SCIP_MILLIS = 5_000;

  private Snapshots() {}

  public static void run(ServiceUnderLoad rig, int rounds, boolean peers) throws Exception {
    ResultTable.line("the first snapshot, in a cold JVM", "%,d ms", rig.round());
    rig.warmUp(rig::round);
    int firstStep = rig.lastStep() + 1;
    rig.answers.take();
    long solves = rig.statistics().solves();
    Map<File, Long> segments = rig.segments(rig.service.topics().allocations());
    long[] millis = new long[rounds];
    for (int round = 0; round < rounds; round++) {
      millis[round] = rig.round();
    }
    long service = ResultTable.rounds("snapshot fully answered", millis);
    AnswerLatencies.Tally tally = rig.answers.take();
    ResultTable.answers(tally, rig.statistics().solves() - solves, LongStream.of(millis).sum());
    long written = rig.grownSince(segments, rig.service.topics().allocations());
    ResultTable.line(
        "bytes an allocation",
        "%,d (%,d compressed)",
        tally.bytes() / tally.answers(),
        written / tally.answers());
    long changelog = rig.changelogBytes(rig::round);
    ResultTable.line(
        "changelog bytes a snapshot",
        "%,d (%,d an investor)",
        changelog,
        changelog / rig.investors);
    long heap = ServiceUnderLoad.heap();
    ResultTable.line(
        "live heap",
        "%,d MB, %,d bytes an investor",
        heap >> 20,
        (heap - rig.emptyHeap) / rig.investors);
    rig.check(rig.workload.prices(rig.lastStep()));
    if (peers) {
      compare(rig, firstStep, rounds, service);
    }
  }

  private static void compare(ServiceUnderLoad rig, int firstStep, int rounds, long service)
      throws Exception {
    List<byte[]> allocations = rig.answers.sample();
    // Refinement would take cores from the peers.
    rig.service.engine().close();
    long solving =
        ResultTable.rounds("bare warm solves, on every core", bareSolves(rig, firstStep, rounds));
    long copying;
    try (PassThrough copy =
        new PassThrough(rig, rig.settings.integer("partitions"), record -> {})) {
      long[] all = copy.rounds(WARM_UP_ROUNDS + rounds, allocations);
      copying =
          ResultTable.rounds(
              "pass-through of as many allocations",
              Arrays.copyOfRange(all, WARM_UP_ROUNDS, all.length));
    }
    ResultTable.line(
        "service / (bare solves + pass-through)", "%.2f", (double) service / (solving + copying));
    scip(rig, firstStep, service);
  }

  /** The same problems at the same prices as the service had. Building them is not timed. */
  private static long[] bareSolves(ServiceUnderLoad rig, int firstStep, int rounds) {
    Solver solver = new Solver();
    Allocation[] last = new Allocation[rig.investors];
    long[] millis = new long[WARM_UP_ROUNDS + rounds];
    for (int round = 0; round < millis.length; round++) {
      boolean cold = round == 0;
      int step = Math.max(0, firstStep - WARM_UP_ROUNDS + round);
      Problem[] problems = new Problem[rig.investors];
      Arrays.parallelSetAll(
          problems,
          i ->
              cold
                  ? rig.workload.problem(i, step)
                  : rig.workload.problem(i, step).withPrevious(last[i].shares()));
      long start = System.currentTimeMillis();
      Arrays.parallelSetAll(
          last,
          i -> solver.solve(problems[i], !cold && Solver.isCutShort(last[i]) ? QUICKER : QUICK));
      millis[round] = System.currentTimeMillis() - start;
    }
    return Arrays.copyOfRange(millis, WARM_UP_ROUNDS, millis.length);
  }

  /**
   * Every doubt goes to SCIP: each problem counts with the quicker of two formulations, a search
   * that reaches the limit counts as done, and its cores are taken to share the work perfectly.
   */
  private static void scip(ServiceUnderLoad rig, int step, long service) {
    int sample = Math.min(SCIP_SAMPLE, rig.investors);
    double total = 0;
    int proved = 0;
    for (int i = 0; i < sample; i++) {
      Problem problem = rig.workload.problem(i, step);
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
    double book = mean * rig.investors / Runtime.getRuntime().availableProcessors();
    ResultTable.line("SCIP on every core / service", "%,.0f", book / service);
  }
}
