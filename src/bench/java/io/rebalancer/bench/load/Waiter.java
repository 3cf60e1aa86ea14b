package io.rebalancer.bench.load;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Waits for work to end, shows the progress of a long wait, and gives up when there is none. */
final class Waiter {
  private static final Duration LONGEST_STALL = Duration.ofMinutes(10);
  private static final Duration REPORT_PERIOD = Duration.ofSeconds(10);

  /** A long wait is polled less often, which adds at most this share to the measured time. */
  private static final double PAUSE_SHARE = 0.01;

  private static final long SHORTEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(4);
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private final Runnable healthCheck;

  /** The health check throws if the work can no longer end. */
  Waiter(Runnable healthCheck) {
    this.healthCheck = healthCheck;
  }

  void untilNone(String what, LongSupplier remaining) {
    long start = System.nanoTime();
    long reported = start;
    long changed = start;
    long before = 0;
    for (long left = remaining.getAsLong(); left > 0; left = remaining.getAsLong()) {
      healthCheck.run();
      long now = System.nanoTime();
      changed = left == before ? changed : now;
      before = left;
      if (now - changed > LONGEST_STALL.toNanos()) {
        throw new IllegalStateException("No progress in " + LONGEST_STALL + ": " + what);
      }
      if (now - reported > REPORT_PERIOD.toNanos()) {
        reported = now;
        ResultTable.progress("%s: %,d", what, left);
      }
      long pause = (long) (PAUSE_SHARE * (now - start));
      LockSupport.parkNanos(Math.min(Math.max(pause, SHORTEST_PAUSE_NANOS), LONGEST_PAUSE_NANOS));
    }
  }

  /** Returns false if the condition is not met in time. */
  boolean atMost(Duration time, BooleanSupplier done) {
    long start = System.nanoTime();
    while (!done.getAsBoolean()) {
      healthCheck.run();
      if (System.nanoTime() - start > time.toNanos()) {
        return false;
      }
      sleep(2);
    }
    return true;
  }

  static void sleep(long millis) {
    sleepUntil(System.currentTimeMillis() + millis);
  }

  static void sleepUntil(long due) {
    while (System.currentTimeMillis() < due) {
      LockSupport.parkUntil(due);
    }
  }
}
