package io.rebalancer.web;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micronaut.context.annotation.Context;
import io.rebalancer.solver.Effort;
import io.rebalancer.stream.Settings;
import io.rebalancer.web.http.ApiException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Limits the CPU time that solves over HTTP can take from the stream threads. */
@Context
final class SolvePool {
  private final Semaphore admitted;
  private final Semaphore running;
  private final int limitMillis;
  private final Counter answered;
  private final Counter busy;

  SolvePool(Settings settings, MeterRegistry registry) {
    int threads = settings.integer("api.solve-threads", 1, 1024);
    admitted = new Semaphore(threads + settings.integer("api.solve-queue", 0, 1024));
    running = new Semaphore(threads, true);
    limitMillis = settings.integer("api.solve-time-limit-ms", 1, Integer.MAX_VALUE);
    answered = outcome("answered", registry);
    busy = outcome("busy", registry);
  }

  private static Counter outcome(String name, MeterRegistry registry) {
    return Counter.builder("rebalancer.api.solves")
        .description("Solves asked for over HTTP")
        .tag("outcome", name)
        .register(registry);
  }

  /**
   * Runs the work on the calling thread once a slot is free. The time limit applies to the wait,
   * and again to the solve.
   */
  <T> T run(Function<Effort, T> work) {
    if (!admitted.tryAcquire()) {
      throw refuse("The queue of solves is full.");
    }
    try {
      awaitTurn();
      try {
        T answer = work.apply(Effort.ofMillis(limitMillis));
        answered.increment();
        return answer;
      } finally {
        running.release();
      }
    } finally {
      admitted.release();
    }
  }

  private void awaitTurn() {
    try {
      if (running.tryAcquire(limitMillis, TimeUnit.MILLISECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw refuse("No solver came free within " + limitMillis + " ms.");
  }

  private ApiException refuse(String reason) {
    busy.increment();
    return ApiException.busy(reason + " Try again shortly.");
  }
}
