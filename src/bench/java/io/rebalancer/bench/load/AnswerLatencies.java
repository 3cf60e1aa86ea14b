package io.rebalancer.bench.load;

import io.rebalancer.model.Status;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Measures the latency from each tick to each investor's first committed allocation that includes
 * it. A tick's timestamp is its scheduled send time, so a tick that is merged or sent late still
 * counts (no coordinated omission).
 */
final class AnswerLatencies {
  private static final int SAMPLE = 200;

  /** Totals over the first answer to each tick. Latencies are in milliseconds. */
  record Tally(Histogram latencies, long answers, long proved, long unknown, long bytes) {}

  private final List<Long> ticks = new ArrayList<>();
  private final int[] ticksAnswered;
  private final long[] sequences;
  private final byte[][] sample;
  private int upToDate;
  private long records;
  private Histogram latencies = new Histogram(3);
  private long answers;
  private long proved;
  private long unknown;
  private long bytes;

  AnswerLatencies(int investors) {
    ticksAnswered = new int[investors];
    sequences = new long[investors];
    sample = new byte[Math.min(investors, SAMPLE)][];
  }

  synchronized void expect(long due) {
    ticks.add(due);
    upToDate = 0;
  }

  synchronized void accept(ConsumerRecord<byte[], byte[]> record) {
    long now = System.currentTimeMillis();
    int investor = Integer.parseInt(new String(record.key(), StandardCharsets.UTF_8));
    AllocationHead head = AllocationHead.read(record.value());
    if (head.sequence() != ++sequences[investor]) {
      throw new IllegalStateException("Investor " + investor + " has a gap or a repeat: " + head);
    }
    records++;
    if (investor < sample.length) {
      sample[investor] = record.value();
    }
    int before = ticksAnswered[investor];
    int next = before;
    for (; next < ticks.size() && ticks.get(next) <= head.asOf(); next++) {
      latencies.recordValue(Math.max(0, now - ticks.get(next)));
    }
    if (next > before) {
      ticksAnswered[investor] = next;
      upToDate += next == ticks.size() ? 1 : 0;
      answers++;
      proved += head.status().isProved() ? 1 : 0;
      unknown += head.status() == Status.UNKNOWN ? 1 : 0;
      bytes += record.value().length;
    }
  }

  synchronized boolean allUpToDate() {
    return upToDate == ticksAnswered.length;
  }

  synchronized long records() {
    return records;
  }

  /** The newest allocations of the first investors. */
  synchronized List<byte[]> sample() {
    return List.copyOf(Arrays.asList(sample));
  }

  /** The tally since the last call. */
  synchronized Tally take() {
    Tally tally = new Tally(latencies, answers, proved, unknown, bytes);
    latencies = new Histogram(3);
    answers = 0;
    proved = 0;
    unknown = 0;
    bytes = 0;
    return tally;
  }
}
