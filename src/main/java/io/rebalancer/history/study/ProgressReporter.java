package io.rebalancer.history.study;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Reports progress at most every two seconds, so a short run prints nothing. */
public final class ProgressReporter {

  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Consumer<String> listener;
  private long lastReportNanos = System.nanoTime();

  public ProgressReporter(Consumer<String> listener) {
    this.listener = listener;
  }

  public synchronized void report(String name, int done, int total) {
    if (System.nanoTime() - lastReportNanos >= INTERVAL_NANOS) {
      lastReportNanos = System.nanoTime();
      listener.accept(name + ": " + done + " of " + total);
    }
  }
}
