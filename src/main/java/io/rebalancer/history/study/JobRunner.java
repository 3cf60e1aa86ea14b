package io.rebalancer.history.study;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs independent jobs in parallel. The results do not depend on the number of threads. */
public record JobRunner(int threads, ProgressReporter progress) {

  /** Runs on the calling thread, and reports no progress. */
  public static final JobRunner SERIAL = new JobRunner(1, new ProgressReporter(message -> {}));

  public static JobRunner onEveryCore(Consumer<String> progress) {
    return new JobRunner(
        Runtime.getRuntime().availableProcessors(), new ProgressReporter(progress));
  }

  /** Like {@link #map(List, Function)}, and reports progress under this name. */
  public <T, R> List<R> map(String name, List<T> items, Function<T, R> work) {
    AtomicInteger done = new AtomicInteger();
    return map(
        items,
        work.andThen(
            result -> {
              progress.report(name, done.incrementAndGet(), items.size());
              return result;
            }));
  }

  /** Applies {@code work} to each item, and returns the results in the order of the items. */
  public <T, R> List<R> map(List<T> items, Function<T, R> work) {
    if (threads == 1) {
      return items.stream().map(work).toList();
    }
    // A queue, not a parallel stream: one hard solve can take longer than all the others.
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<R>> started =
          items.stream()
              .map(item -> CompletableFuture.supplyAsync(() -> work.apply(item), pool))
              .toList();
      return started.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      pool.shutdownNow();
    }
  }
}
