package io.rebalancer.stream;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * How one stream thread divides its time between reading and solving.
 *
 * <p>Left alone, Kafka Streams would read a single record between two slices of solving, and sleep
 * in its poll while investors wait. Here the records of a poll are all read first, which is what
 * merges ticks, and the poll sleeps only when there is nothing to do.
 */
final class Pace {
  private static final ThreadLocal<Pace> OF_THREAD = ThreadLocal.withInitial(Pace::new);

  /** Commits and punctuations happen between polls, so polls stay short for a while after work. */
  private static final long ALERT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final Duration ALERT_WAIT = Duration.ofMillis(2);

  /** Each commit costs the broker several writes, so early ones are at least this far apart. */
  private static final long COMMIT_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(15);

  private int unread;
  private long due;
  private long lastEarlyCommit = System.nanoTime();
  private boolean unfinished;
  private long lastWork = System.nanoTime();

  private Pace() {}

  static Pace ofThisThread() {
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
