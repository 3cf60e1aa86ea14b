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
  private static final long ALERT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final Duration ALERT_WAIT = Duration.ofMillis(2);

  /** Each commit costs the broker several writes, so early ones are at least this far apart. */
  private static final long COMMIT_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

  private final Set<TopicPartition> heldBack = new HashSet<>();
  private final Set<TopicPartition> released = new HashSet<>();
  private int unread;
  private long due;
  private long lastEarlyCommit = System.nanoTime();
  private boolean unfinished;
  private long lastWork = System.nanoTime();

  private PollPacer() {}

  static PollPacer ofThisThread() {
    return OF_THREAD.get();
  }

  /** How long the next poll may wait. */
  Duration patience(Duration asked) {
    if (unfinished || asked.isZero()) {
      unfinished = false;
      return Duration.ZERO;
    }
    return System.nanoTime() - lastWork < ALERT_NANOS ? ALERT_WAIT : asked;
  }

  /** Keeps a book's records out of the polls while it is being restored. */
  void holdBack(TopicPartition partition) {
    heldBack.add(partition);
  }

  void resume(TopicPartition partition) {
    heldBack.remove(partition);
    released.add(partition);
  }

  /** For a book that is closed: its partition is then Kafka Streams' to pause and resume. */
  void forget(TopicPartition partition) {
    heldBack.remove(partition);
    released.remove(partition);
  }

  /** Pauses and resumes partitions before a poll. Returns whether any is held back. */
  boolean applyPauses(Consumer<?, ?> consumer) {
    if (heldBack.isEmpty() && released.isEmpty()) {
      return false;
    }
    Set<TopicPartition> assigned = consumer.assignment();
    consumer.pause(heldBack.stream().filter(assigned::contains).toList());
    consumer.resume(released.stream().filter(assigned::contains).toList());
    released.clear();
    return !heldBack.isEmpty();
  }

  void polled(int records) {
    unread = records;
    if (records > 0) {
      lastWork = System.nanoTime();
    }
  }

  void readOne() {
    unread--;
  }

  boolean hasUnread() {
    return unread > 0;
  }

  /** Counts a change in how many investors are due in this thread's books. */
  void addDue(long more) {
    due += more;
  }

  /**
   * Whether to commit now. Nobody sees a result until then, so a thread that has caught up should
   * not sit out the commit interval. On a quiet feed this halves the time to an allocation.
   */
  boolean takeEarlyCommit() {
    long now = System.nanoTime();
    if (hasUnread() || due > 0 || now - lastEarlyCommit < COMMIT_GAP_NANOS) {
      return false;
    }
    lastEarlyCommit = now;
    return true;
  }

  /** Ends a slice of solving. */
  void worked(boolean more) {
    unfinished |= more;
    lastWork = System.nanoTime();
  }
}
