package io.rebalancer.bench.load;

import io.rebalancer.stream.Topics;
import java.io.IOException;
import java.util.stream.LongStream;

/** Sends snapshots for a long time, at twice the rate at which the service can answer them. */
public final class Overload {
  private static final int CALIBRATION_ROUNDS = 5;

  private Overload() {}

  public static void run(PaperService harness, int minutes) throws IOException {
    harness.warmUp(harness::round);
    long[] calibration = LongStream.generate(harness::round).limit(CALIBRATION_ROUNDS).toArray();
    long round = ResultTable.rounds("a round, before the load", calibration);
    harness.answers.take();
    Topics topics = harness.service.topics();
    long asked = 0;
    long start = System.currentTimeMillis();
    long due = start;
    long answers = 0;
    System.out.println("minute  heap MB  events MB  changelog MB  lag  answers/s  p99 ms  most ms");
    for (int minute = 1; minute <= minutes; minute++) {
      for (; due < start + minute * 60_000L; due += round / 2) {
        Waiter.sleepUntil(due);
        harness.snapshot(due);
        asked += harness.investors;
      }
      AnswerLatencies.Tally tally = harness.answers.take();
      answers += tally.answers();
      // The service is quicker under load than in single rounds, so raise the rate to match.
      round = Math.min(round, 60_000L * harness.investors / Math.max(1, tally.answers()));
      System.out.printf(
          "%6d %8d %10d %13d %4d %10d %7d %8d%n",
          minute,
          PaperService.heap() >> 20,
          harness.diskBytes(topics.events()) >> 20,
          harness.diskBytes(topics.changelog()) >> 20,
          harness.statistics().consumerLag(),
          tally.answers() / 60,
          tally.latencies().getValueAtPercentile(99),
          tally.latencies().getMaxValue());
    }
    // A few more snapshots, so that the last is not timed straight after a full GC.
    due = System.currentTimeMillis();
    for (int i = 0; i < 10; i++, due += round / 2) {
      Waiter.sleepUntil(due);
      harness.snapshot(due);
    }
    Waiter.sleepUntil(due);
    ResultTable.line("caught up after the last snapshot", "%,d ms", harness.round());
    ResultTable.line("answers asked for / given", "%.2f", (double) asked / answers);
    harness.check(harness.workload.prices(harness.lastStep()));
    harness.service.runtime().close();
    ResultTable.line(
        "allocations undone by an aborted transaction", "%d", harness.abortedAllocations());
  }
}
