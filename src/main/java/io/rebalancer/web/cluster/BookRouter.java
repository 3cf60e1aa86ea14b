package io.rebalancer.web.cluster;

import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.web.desk.DeskIndex;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.OutputLayout;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs a query wherever its books are held. Each book is covered exactly once, or the query fails:
 * there is no partial result.
 */
@Singleton
final class BookRouter {
  static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final long RETRY_MILLIS = 50;

  private final ClusterView view;
  private final DeskIndex desk;
  private final StreamsRuntime runtime;
  private final ViewPlanner planner;
  private final PeerClient client;

  BookRouter(
      ClusterView view,
      DeskIndex desk,
      StreamsRuntime runtime,
      ViewPlanner planner,
      PeerClient client) {
    this.view = view;
    this.desk = desk;
    this.runtime = runtime;
    this.planner = planner;
    this.client = client;
  }

  Set<Integer> allBooks() {
    return IntStream.range(0, bookCount()).boxed().collect(Collectors.toSet());
  }

  Set<Integer> booksOf(List<String> investorIds) {
    int books = bookCount();
    return investorIds.stream()
        .map(id -> OutputLayout.bookOf(id, books))
        .collect(Collectors.toSet());
  }

  private int bookCount() {
    view.awaitCurrent();
    return runtime.books();
  }

  /** One result for each group of the books that an instance has answered for. */
  <R> List<R> ask(Set<Integer> books, BookQuery<R> query) {
    return ask(books, query, PATIENCE, any -> true);
  }

  /**
   * Asks again about the books that nobody answers for, until the time is up. Then it responds 503.
   *
   * @param isFinal false for a result that is worth waiting for a better one
   */
  <R> List<R> ask(Set<Integer> books, BookQuery<R> query, Duration patience, Predicate<R> isFinal) {
    long deadline = System.nanoTime() + patience.toNanos();
    Set<Integer> pending = new TreeSet<>(books);
    List<R> results = new ArrayList<>();
    while (true) {
      String cause = "no instance within reach has loaded them, as happens while books move";
      for (Map.Entry<Set<Integer>, CompletableFuture<R>> call : send(pending, query).entrySet()) {
        try {
          R result = call.getValue().join();
          if (isFinal.test(result)) {
            results.add(result);
            pending.removeAll(call.getKey());
          } else {
            cause = "the instance that holds them is behind";
          }
        } catch (CompletionException e) {
          cause = PeerClient.cause(e);
        }
      }
      if (pending.isEmpty()) {
        return results;
      }
      if (System.nanoTime() - deadline >= 0 || !pause()) {
        throw ApiException.unavailable(
            "The investors of books %s cannot be read: %s. Try again shortly."
                .formatted(pending, cause));
      }
    }
  }

  /** The calls by the books that they cover. The peers work while this instance does its part. */
  private <R> Map<Set<Integer>, CompletableFuture<R>> send(Set<Integer> books, BookQuery<R> query) {
    Set<Integer> local = new HashSet<>(books);
    local.retainAll(view.books().loaded().keySet());
    Map<Peer, Set<Integer>> remote = new HashMap<>();
    for (int book : books) {
      Peer holder = local.contains(book) ? null : planner.holderOf(book);
      if (holder != null) {
        remote.computeIfAbsent(holder, peer -> new HashSet<>()).add(book);
      }
    }
    Map<Set<Integer>, CompletableFuture<R>> calls = new HashMap<>();
    remote.forEach((peer, held) -> calls.put(held, client.ask(peer, held, query)));
    if (!local.isEmpty()) {
      calls.put(local, runHere(local, query));
    }
    return calls;
  }

  private <R> CompletableFuture<R> runHere(Set<Integer> books, BookQuery<R> query) {
    try {
      return CompletableFuture.completedFuture(
          query.run(LocalBooks.of(view, desk, books, runtime.books())));
    } catch (ApiException moved) {
      return CompletableFuture.failedFuture(moved);
    }
  }

  /** Returns false if the thread is interrupted. */
  private static boolean pause() {
    try {
      Thread.sleep(RETRY_MILLIS);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
