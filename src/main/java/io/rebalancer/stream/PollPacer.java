package io.rebalancer.stream;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Divides one stream thread's time between processing records and solving.
 *
 * <p>By default, Kafka Streams would process a single record between two slices of solving, and
 * block in {@code poll} while investors wait. Here all the records of a poll are processed first,
 * so that several ticks cause one solve, and {@code poll} blocks only when there is nothing to do.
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

  /** The timeout for the next poll, given the one that Kafka Streams requests. */
  Duration pollTimeout(Duration requested) {
    if (workLeft || requested.isZero()) {
      workLeft = false;
      return Duration.ZERO;
    }
    return System.nanoTime() - lastWork < ACTIVE_PERIOD_NANOS ? ACTIVE_POLL_TIMEOUT : requested;
  }

  /** Pauses a book's partition from the next poll on, while the book is being restored. */
  void pause(TopicPartition partition) {
    paused.add(partition);
  }

  void resume(TopicPartition partition) {
    paused.remove(partition);
    toResume.add(partition);
  }

  /**
   * Stops managing a closed book's partition, which Kafka Streams then pauses and resumes itself.
   */
  void forget(TopicPartition partition) {
    paused.remove(partition);
    toResume.remove(partition);
  }

  /** Pauses and resumes partitions before a poll. Returns true if any book is still paused. */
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

  /** Adds a change in the number of investors who are due in this thread's books. */
  void addBacklog(long change) {
    backlog += change;
  }

  /**
   * Returns true if the caller should request a commit now, and notes the time if so. Consumers see
   * no result before the commit, so a thread that has caught up should not wait for {@code
   * commit.interval.ms}. On a quiet feed this halves the time to an allocation.
   */
  boolean tryEarlyCommit() {
    long now = System.nanoTime();
    if (hasUnprocessedRecords() || backlog > 0 || now - lastEarlyCommit < COMMIT_GAP_NANOS) {
      return false;
    }
    lastEarlyCommit = now;
    return true;
  }

  /** Records the end of a slice of solving, and whether it left work to do. */
  void sliceEnded(boolean more) {
    workLeft |= more;
    lastWork = System.nanoTime();
  }
}
