package io.rebalancer.web.view;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** A request's wait for the view. */
final class Latches {
  private Latches() {}

  /** Returns false on a timeout, or if the thread is interrupted. */
  static boolean opensWithin(CountDownLatch latch, Duration timeout) {
    try {
      return latch.await(timeout.toMillis(), MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
