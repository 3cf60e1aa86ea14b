package io.rebalancer.bench.load;

import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;

final class ResultTable {
  private ResultTable() {}

  static void line(String name, String format, Object... values) {
    System.out.printf("%-54s %s%n", name, String.format(Locale.ROOT, format, values));
  }

  /** Shows how far a long run has come, with the seconds since it began. */
  static void progress(String format, Object... values) {
    long seconds = ManagementFactory.getRuntimeMXBean().getUptime() / 1000;
    System.out.printf("  [%4d s] %s%n", seconds, String.format(Locale.ROOT, format, values));
  }

  static void latency(String name, Histogram millis) {
    line(
        name,
        "p50 %d ms, p99 %d ms, most %d ms",
        millis.getValueAtPercentile(50),
        millis.getValueAtPercentile(99),
        millis.getMaxValue());
  }

  static void answers(AnswerLatencies.Tally tally, long solves, long millis) {
    latency("tick to committed allocation", tally.latencies());
    line("solves a second", "%,.0f", solves * 1000.0 / millis);
    line(
        "proved in the first answer",
        "%.2f%% of %,d (%d UNKNOWN)",
        100.0 * tally.proved() / tally.answers(),
        tally.answers(),
        tally.unknown());
  }

  /** Prints the times of several rounds, and gives their median. */
  static long rounds(String name, long[] millis) {
    long[] sorted = LongStream.of(millis).sorted().toArray();
    long median = sorted[sorted.length / 2];
    line(
        name,
        "median %,d ms (%,d to %,d, %d rounds)",
        median,
        sorted[0],
        sorted[sorted.length - 1],
        sorted.length);
    return median;
  }
}
