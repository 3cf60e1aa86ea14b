package io.rebalancer.bench.load;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Times how long the service takes to answer one snapshot for all investors, and compares that with
 * the solves alone and with a pass-through topology.
 */
public final class PaperSnapshots {
  /**
   * For the baselines. Few are needed, since the service has warmed up nearly all of their code.
   */
  private static final int WARM_UP_ROUNDS = 3;

  /** The time that a book gives each investor's first solve when thousands are due. */
  private static final Effort QUICK = Effort.ofMillis(5);

  /** The time that it gives an investor whose last solve ran out of time. */
  private static final Effort QUICKER = Effort.ofMillis(2);

  private static final int SCIP_SAMPLE = 20;

  private PaperSnapshots() {}

  public static void run(PaperService harness, int rounds, boolean peers) throws Exception {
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
    long heap = PaperService.heap();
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

  private static void compare(PaperService harness, int firstStep, int rounds, long service)
      throws Exception {
    List<byte[]> allocations = harness.answers.sample();
    // Background solves would take cores from the baselines.
    harness.service.runtime().close();
    long solving =
        ResultTable.rounds(
            "bare warm solves, on every core", bareSolves(harness, firstStep, rounds));
    long copying;
    try (PassThrough copy =
        new PassThrough(harness.settings, harness.settings.integer("partitions"), record -> {})) {
      long[] all = copy.rounds(WARM_UP_ROUNDS + rounds, harness.investors, allocations);
      copying =
          ResultTable.rounds(
              "pass-through of as many allocations",
              Arrays.copyOfRange(all, WARM_UP_ROUNDS, all.length));
    }
    ResultTable.line(
        "service / (bare solves + pass-through)", "%.2f", (double) service / (solving + copying));
    new Baselines(harness.investors, service)
        .scip(
            IntStream.range(0, Math.min(SCIP_SAMPLE, harness.investors))
                .mapToObj(i -> harness.workload.problem(i, firstStep))
                .toList());
  }

  /** The same problems at the same prices as the service had. Building them is not timed. */
  private static long[] bareSolves(PaperService harness, int firstStep, int rounds) {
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
}
