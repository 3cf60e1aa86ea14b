package io.rebalancer.web.cluster;

import io.rebalancer.web.cluster.BookQuery.HasReached;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.AllocationFeed;
import io.rebalancer.web.view.ClusterView;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps the {@link AllocationFeed} on the books that open event streams need. */
@Singleton
public final class BookWatches {
  private final AllocationFeed feed;
  private final BookRouter router;
  private final List<Set<Integer>> open = new ArrayList<>();

  BookWatches(ClusterView view, BookRouter router) {
    this.feed = view.feed();
    this.router = router;
  }

  /** The book of an investor, or all books for null. */
  public Set<Integer> booksOf(@Nullable String investorId) {
    return investorId == null ? router.allBooks() : router.booksOf(List.of(investorId));
  }

  public synchronized void add(Set<Integer> books) {
    open.add(books);
    updateFeed();
  }

  public synchronized void remove(Set<Integer> books) {
    open.remove(books);
    updateFeed();
  }

  private void updateFeed() {
    feed.watch(open.stream().flatMap(Set::stream).collect(Collectors.toSet()));
  }

  /**
   * Returns once each allocation of these added books either shows in reads, or has been or will be
   * passed on by the feed. Responds 503 if that takes too long.
   */
  public void awaitBegun(Set<Integer> books) {
    if (!feed.isWatchingWithin(BookRouter.PATIENCE)) {
      throw ApiException.unavailable("Kafka cannot be read just now. Try again shortly.");
    }
    router.ask(books, new HasReached(feed.nextOffsets()), BookRouter.PATIENCE, reached -> reached);
  }
}
