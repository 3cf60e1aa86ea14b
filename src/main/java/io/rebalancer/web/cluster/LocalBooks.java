package io.rebalancer.web.cluster;

import io.rebalancer.web.desk.AccountRow;
import io.rebalancer.web.desk.DeskIndex;
import io.rebalancer.web.desk.DeskSheet;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.AllocationFeed;
import io.rebalancer.web.view.BookView;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.OutputLayout;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The part of this instance's view that one query is about.
 *
 * @param views by book
 * @param booksInService the number of books on all instances together
 */
record LocalBooks(
    Map<Integer, BookView> views, int booksInService, AllocationFeed feed, DeskIndex desk) {

  /** Responds 503 unless all of these books are loaded here. */
  static LocalBooks of(ClusterView view, DeskIndex desk, Set<Integer> books, int booksInService) {
    Map<Integer, BookView> views = view.books().loaded();
    views.keySet().retainAll(books);
    if (views.size() < books.size()) {
      throw ApiException.unavailable("a book has just moved to another instance");
    }
    return new LocalBooks(views, booksInService, view.feed(), desk);
  }

  Stream<DeskSheet> deskSheets() {
    return desk.sheets(views.values()).stream();
  }

  Stream<AccountRow> deskAccounts() {
    return deskSheets().flatMap(sheet -> sheet.accounts().stream());
  }

  /** The investor's book, if it is among these. */
  Optional<BookView> bookOf(String investorId) {
    return Optional.ofNullable(views.get(OutputLayout.bookOf(investorId, booksInService)));
  }
}
