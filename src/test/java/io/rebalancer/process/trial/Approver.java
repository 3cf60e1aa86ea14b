package io.rebalancer.process.trial;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.process.Client;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A trader who approves each account's newest advice through the API. An approval without an answer
 * is tried again on any instance, and some are sent twice at once, as by two traders.
 */
final class Approver implements AutoCloseable {
  private static final int THREADS = 8;
  private static final int LONGEST_REVIEW_MILLIS = 1_500;
  private static final int RETRY_MILLIS = 500;

  /** The answers to the approvals that were granted. */
  final Queue<JsonNode> granted = new ConcurrentLinkedQueue<>();

  final AtomicInteger refused = new AtomicInteger();
  final AtomicInteger retried = new AtomicInteger();

  private final Api api;
  private final Random random;
  private final Map<String, Long> toReview = new ConcurrentHashMap<>();
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(THREADS);
  private final CompletableFuture<Void> failure = new CompletableFuture<>();
  private volatile boolean closed;

  Approver(Api api, long seed) {
    this.api = api;
    random = new Random(seed);
  }

  void review(String investorId, long sequence) {
    if (toReview.put(investorId, sequence) == null) {
      after(random.nextInt(LONGEST_REVIEW_MILLIS), () -> decide(investorId));
    }
  }

  private void decide(String investorId) {
    long sequence = toReview.remove(investorId);
    if (random.nextInt(5) == 0) {
      after(0, () -> approve(investorId, sequence, "twin-" + sequence));
    }
    approve(investorId, sequence, "approval-" + sequence);
  }

  private void approve(String investorId, long sequence, String key) {
    try {
      HttpResponse<String> answer =
          api.post(
              "/allocations/" + investorId + "/approve", key, "{\"sequence\": " + sequence + "}");
      assertThat(answer.statusCode()).as(answer.body()).isIn(List.of(200, 409));
      if (answer.statusCode() == 200) {
        granted.add(Client.parse(answer.body()));
      } else {
        refused.incrementAndGet();
      }
    } catch (IOException e) {
      retried.incrementAndGet();
      after(RETRY_MILLIS, () -> approve(investorId, sequence, key));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure is kept.
  private synchronized void after(int millis, Runnable work) {
    Runnable guarded =
        () -> {
          try {
            if (!closed) {
              work.run();
            }
          } catch (RuntimeException | AssertionError e) {
            failure.completeExceptionally(e);
          }
        };
    if (!closed) {
      threads.schedule(guarded, millis, TimeUnit.MILLISECONDS);
    }
  }

  void requireSound() {
    failure.getNow(null);
  }

  /** Sends no more approvals. */
  @Override
  public synchronized void close() {
    closed = true;
    threads.shutdown();
  }
}
