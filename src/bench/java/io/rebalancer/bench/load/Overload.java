package io.rebalancer.bench.load;

import io.rebalancer.stream.Topics;
import java.io.IOException;
import java.util.stream.LongStream;

/** Snapshots at twice the rate at which the book can answer them, for a long time. */
public final class Overload {
  private static final int CALIBRATION_ROUNDS = 5;

  private Overload() {}

  public static void run(ServiceUnderLoad rig, int minutes) throws IOException {
    rig.warmUp(rig::round);
    long[] calibration = LongStream.generate(rig::round).limit(CALIBRATION_ROUNDS).toArray();
    long round = ResultTable.rounds("a round, before the load", calibration);
    rig.answers.take();
    Topics topics = rig.service.topics();
    long asked = 0;
    long start = System.currentTimeMillis();
    long due = start;
    long answers = 0;
    System.out.println("minute  heap MB  events MB  changelog MB  lag  answers/s  p99 ms  most ms");
    for (int minute = 1; minute <= minutes; minute++) {
      for (; due < start + minute * 60_000L; due += round / 2) {
        ServiceUnderLoad.waitUntil(due);
        rig.snapshot(due);
        asked += rig.investors;
      }
      AnswerLatencies.Tally tally = rig.answers.take();
      answers += tally.answers();
      // The book is quicker under load than in single rounds, so the load keeps up with it.
      round = Math.min(round, 60_000L * rig.investors / Math.max(1, tally.answers()));
      System.out.printf(
          "%6d %8d %10d %13d %4d %10d %7d %8d%n",
          minute,
          ServiceUnderLoad.heap() >> 20,
          rig.diskBytes(topics.events()) >> 20,
          rig.diskBytes(topics.changelog()) >> 20,
          rig.statistics().consumerLag(),
          tally.answers() / 60,
          tally.latencies().getValueAtPercentile(99),
          tally.latencies().getMaxValue());
    }
    // A few more, so that the last is not timed straight after a full collection.
    due = System.currentTimeMillis();
    for (int i = 0; i < 10; i++, due += round / 2) {
      ServiceUnderLoad.waitUntil(due);
      rig.snapshot(due);
    }
    ServiceUnderLoad.waitUntil(due);
    ResultTable.line("caught up after the last snapshot", "%,d ms", rig.round());
    ResultTable.line("answers asked for / given", "%.2f", (double) asked / answers);
    rig.check(rig.workload.prices(rig.lastStep()));
    rig.service.engine().close();
    ResultTable.line("allocations undone by an aborted transaction", "%d", rig.undone());
  }
}
