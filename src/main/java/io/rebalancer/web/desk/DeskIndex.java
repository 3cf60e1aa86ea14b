package io.rebalancer.web.desk;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.micronaut.context.annotation.Context;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.BookView;
import io.rebalancer.web.view.ClusterView;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The desk's entries for the books of this instance's view, and their sheets.
 *
 * <p>A thread of its own reads the view's changes once a second. So neither the view's loading nor
 * its tailing waits for the desk, and many fills of an account cost one read. Prices are applied
 * only when somebody asks, and those who ask soon after share the result.
 */
@Context
public final class DeskIndex {
  private static final Logger LOG = LoggerFactory.getLogger(DeskIndex.class);
  private static final long PERIOD_MILLIS = 1000;
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  /** How long the thread reads before it lets a request have its turn. */
  private static final Duration TURN = Duration.ofMillis(20);

  /**
   * Sheets serve this long for each account in them: a second for 100,000. That is about eight
   * times what they take to make, which bounds the desk's share of a core however many ask.
   */
  private static final long REUSE_NANOS = 10_000;

  private final ClusterView view;
  private final SymbolTable symbols = new SymbolTable();
  private final Map<BookView, DeskEntries> entries = new HashMap<>();
  private final ReentrantLock lock = new ReentrantLock(true);
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread daemon = new Thread(work, "desk-index");
            daemon.setDaemon(true);
            return daemon;
          });
  private Map<BookView, DeskSheet> sheets = Map.of();
  private long sheetsExpire = System.nanoTime();

  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
  DeskIndex(ClusterView view) {
    this.view = view;
    thread.scheduleWithFixedDelay(this::keepUp, PERIOD_MILLIS, PERIOD_MILLIS, MILLISECONDS);
  }

  /** A sheet for each of these loaded books. Responds 503 while many accounts are still unread. */
  public List<DeskSheet> sheets(Collection<BookView> books) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    lock.lock();
    try {
      dropExpiredSheets();
      if (!sheets.keySet().containsAll(books)) {
        if (!applyChanges(deadline)) {
          throw ApiException.unavailable("the desk is still reading their accounts");
        }
        makeSheets();
      }
      if (!sheets.keySet().containsAll(books)) {
        throw ApiException.unavailable("a book has just moved to another instance");
      }
      return books.stream().map(book -> requireNonNull(sheets.get(book))).toList();
    } finally {
      lock.unlock();
    }
  }

  private void makeSheets() {
    DeskReview review =
        new DeskReview(
            view.markets(), view.models().catalog(), symbols, System.currentTimeMillis());
    Map<BookView, DeskSheet> made = new HashMap<>();
    entries.forEach((book, ofBook) -> made.put(book, review.sheet(ofBook.all())));
    long accounts = made.values().stream().mapToLong(sheet -> sheet.accounts().size()).sum();
    sheets = made;
    sheetsExpire = System.nanoTime() + accounts * REUSE_NANOS;
  }

  private void dropExpiredSheets() {
    if (System.nanoTime() - sheetsExpire >= 0) {
      sheets = Map.of();
    }
  }

  private void keepUp() {
    boolean done = false;
    while (!done && !thread.isShutdown()) {
      lock.lock();
      try {
        dropExpiredSheets();
        done = applyChanges(System.nanoTime() + TURN.toNanos());
      } catch (RuntimeException e) {
        LOG.error("The desk cannot read the view.", e);
        return;
      } finally {
        lock.unlock();
      }
    }
  }

  /** Applies the changes that each loaded book has by now. Returns false if the time ran out. */
  private boolean applyChanges(long deadline) {
    Collection<BookView> loaded = view.books().loaded().values();
    entries.keySet().retainAll(loaded);
    for (BookView book : loaded) {
      DeskEntries ofBook = entries.computeIfAbsent(book, key -> new DeskEntries(key, symbols));
      for (int left = book.changeCount(); left > 0; left--) {
        if (System.nanoTime() - deadline >= 0) {
          return false;
        }
        ofBook.applyNextChange();
      }
    }
    return true;
  }

  @PreDestroy
  void close() {
    thread.shutdown();
  }
}
