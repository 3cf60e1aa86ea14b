package io.rebalancer.stream;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * How one stream thread divides its time between reading and solving.
 *
 * <p>Left alone, Kafka Streams would read a single record between two slices of solving, and sleep
 * in its poll while investors wait. Here the records of a poll are all read first, which is what
 * merges ticks, and the poll sleeps only when there is nothing to do.
 */
final class PollPacer {
  private static final ThreadLocal<PollPacer> OF_THREAD = ThreadLocal.withInitial(PollPacer::new);

  /** Commits and punctuations happen between polls, so polls stay short for a while after work. */
  private static final long ACTIVE_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final Duration ACTIVE_POLL_TIMEOUT = Duration.ofMillis(2);

  /** Each commit costs the broker several writes, so early ones are at least this far apart. */
  private static final long COMMIT_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

  private final Set<TopicPartition> paused = new HashSet<>();
  private final Set<TopicPartition> toResume = new HashSet<>();
  private int unprocessedRecords;
  private long backlog;
  private long lastEarlyCommit = System.nanoTime();
  private boolean workLeft;
  private long lastWork = System.nanoTime();

  private PollPacer() {}

  static PollPacer ofThisThread() {
    return OF_THREAD.get();
  }

  /** How long the next poll may wait. */
  Duration pollTimeout(Duration requested) {
    if (workLeft || requested.isZero()) {
      workLeft = false;
      return Duration.ZERO;
    }
    return System.nanoTime() - lastWork < ACTIVE_PERIOD_NANOS ? ACTIVE_POLL_TIMEOUT : requested;
  }

  /** Keeps a book's records out of the polls while it is being restored. */
  void pause(TopicPartition partition) {
    paused.add(partition);
  }

  void resume(TopicPartition partition) {
    paused.remove(partition);
    toResume.add(partition);
  }

  /** For a book that is closed: its partition is then Kafka Streams' to pause and resume. */
  void forget(TopicPartition partition) {
    paused.remove(partition);
    toResume.remove(partition);
  }

  /** Pauses and resumes partitions before a poll. Returns whether any is held back. */
  boolean applyPauses(Consumer<?, ?> consumer) {
    if (paused.isEmpty() && toResume.isEmpty()) {
      return false;
    }
    Set<TopicPartition> assigned = consumer.assignment();
    consumer.pause(paused.stream().filter(assigned::contains).toList());
    consumer.resume(toResume.stream().filter(assigned::contains).toList());
    toResume.clear();
    return !paused.isEmpty();
  }

  void polled(int records) {
    unprocessedRecords = records;
    if (records > 0) {
      lastWork = System.nanoTime();
    }
  }

  void recordProcessed() {
    unprocessedRecords--;
  }

  boolean hasUnprocessedRecords() {
    return unprocessedRecords > 0;
  }

  /** Counts a change in how many investors are due in this thread's books. */
  void addBacklog(long change) {
    backlog += change;
  }

  /**
   * Whether to commit now. Nobody sees a result until then, so a thread that has caught up should
   * not sit out the commit interval. On a quiet feed this halves the time to an allocation.
   */
  boolean tryEarlyCommit() {
    long now = System.nanoTime();
    if (hasUnprocessedRecords() || backlog > 0 || now - lastEarlyCommit < COMMIT_GAP_NANOS) {
      return false;
    }
    lastEarlyCommit = now;
    return true;
  }

  /** Ends a slice of solving. */
  void sliceEnded(boolean more) {
    workLeft |= more;
    lastWork = System.nanoTime();
  }
}
