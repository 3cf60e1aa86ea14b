package io.rebalancer.stream;

import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.StoreMetadataCodec;
import io.rebalancer.store.StoreMetadataCodec.ReadPosition;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the records of a stopped service's books into those of another number of books. It reads
 * the changelog twice: first for what investors share, and then to stream each investor's records
 * to the new book. No account is held in memory.
 */
final class BookRedistribution {
  /** What the first reading keeps of an old book. */
  private record BookSummary(
      List<MarketChange> pending, Map<Long, Long> priceRevisions, Map<String, byte[]> newKeys) {}

  private final BookSource source;
  private final BookSink sink;
  private final int newBooks;
  private final Topics topics;
  private final DataLossHandler dataLoss;
  private final Map<String, ReadPosition> positions = new HashMap<>();

  /** An investor's old and new book leave the same remainder when divided by this. */
  private final int commonDivisor;

  BookRedistribution(
      BookSource source, BookSink sink, int newBooks, Topics topics, DataLossHandler dataLoss) {
    this.source = source;
    this.sink = sink;
    this.newBooks = newBooks;
    this.topics = topics;
    this.dataLoss = dataLoss;
    commonDivisor = BigInteger.valueOf(source.books()).gcd(BigInteger.valueOf(newBooks)).intValue();
  }

  void run(Duration activityRetention) {
    storeInEveryBook(BookLoader.HEADER_KEY, StoreMetadataCodec.header());
    List<BookSummary> oldBooks = copyMarketsAndPositions(activityRetention);
    List<MarketChange> pending = commonPendingChanges(oldBooks);
    pending.forEach(change -> storeInEveryBook(change.key(), StateCodec.encode(change)));
    for (int book = 0; book < oldBooks.size(); book++) {
      copyInvestors(book, oldBooks.get(book), pending.size());
    }
  }

  /**
   * Every new book gets the first book's markets and prices, which are those that the API shows.
   */
  private List<BookSummary> copyMarketsAndPositions(Duration activityRetention) {
    List<BookSummary> summaries = new ArrayList<>();
    Map<String, Long> inputEnds = source.inputEnds();
    PriceRevisions first = null;
    for (int number = 0; number < source.books(); number++) {
      StoppedBook book = new StoppedBook(source, number, topics, sink);
      if (book.hasLostFirstRecords()) {
        dataLoss.onStateLoss(topics.changelog(), "has lost its first records");
      }
      book.catchUp(activityRetention);
      PriceRevisions revisions = new PriceRevisions(book.entries(StateKeyScope.MARKET));
      if (first == null) {
        first = revisions;
        book.values(StateKeyScope.MARKET).forEach(this::storeInEveryBook);
        book.values(StateKeyScope.ACTIVITY_HOLD).forEach(this::storeInEveryBook);
      }
      addPositions(book, inputEnds);
      summaries.add(
          new BookSummary(
              book.pendingChanges(),
              revisions.translationTo(first),
              book.values(StateKeyScope.IDEMPOTENCY_KEY)));
    }
    positions.forEach((key, at) -> storeInEveryBook(key, StoreMetadataCodec.encode(at)));
    return summaries;
  }

  /**
   * Every record up to the furthest position of any book has been applied or moved. A position
   * beyond the end of its partition is from a topic that has since been deleted and created again.
   */
  private void addPositions(StoppedBook book, Map<String, Long> inputEnds) {
    book.values(StateKeyScope.READ_POSITION)
        .forEach(
            (key, value) -> {
              ReadPosition position = StoreMetadataCodec.decodePosition(value);
              if (position.offset() < inputEnds.getOrDefault(key, Long.MAX_VALUE)) {
                positions.merge(key, position, ReadPositions::furthest);
              }
            });
  }

  /**
   * The changes of the book that is furthest behind. An investor records only the last change that
   * it includes, and a split must not be applied twice, so each other book must lack just the last
   * few of them.
   */
  private static List<MarketChange> commonPendingChanges(List<BookSummary> books) {
    List<List<MarketChange>> lists = books.stream().map(BookSummary::pending).toList();
    List<MarketChange> longest = Collections.max(lists, Comparator.comparingInt(List::size));
    for (List<MarketChange> own : lists) {
      List<MarketChange> end = longest.subList(longest.size() - own.size(), longest.size());
      if (!numberedFromOne(own).equals(numberedFromOne(end))) {
        throw new ServiceException(
            "The books stopped while applying markets or splits in different orders:"
                + " start the service, let it catch up, stop it, and run this again.");
      }
    }
    return numberedFromOne(longest);
  }

  private static List<MarketChange> numberedFromOne(List<MarketChange> changes) {
    List<MarketChange> numbered = new ArrayList<>();
    for (MarketChange each : changes) {
      numbered.add(each.withNumber(numbered.size() + 1));
    }
    return numbered;
  }

  private void copyInvestors(int oldBook, BookSummary summary, int pendingChanges) {
    InvestorRenumbering renumbering =
        new InvestorRenumbering(summary.pending(), pendingChanges, summary.priceRevisions());
    source.readState(
        oldBook,
        (key, value) -> {
          StateKeyScope scope = StateKeyScope.of(key);
          if (scope == StateKeyScope.INVESTOR) {
            int book = RebalancerTopology.bookOf(StateKeyScope.investorOf(key), newBooks);
            sink.store(book, key, value == null ? null : renumbering.apply(key, value));
          } else if (scope == StateKeyScope.IDEMPOTENCY_KEY) {
            storeInSuccessors(oldBook, key, value);
          }
        });
    summary.newKeys().forEach((key, value) -> storeInSuccessors(oldBook, key, value));
  }

  /** Stores a value in each new book that can take investors from this old one. */
  private void storeInSuccessors(int oldBook, String key, byte @Nullable [] value) {
    for (int book = oldBook % commonDivisor; book < newBooks; book += commonDivisor) {
      sink.store(book, key, value);
    }
  }

  private void storeInEveryBook(String key, byte[] value) {
    for (int book = 0; book < newBooks; book++) {
      sink.store(book, key, value);
    }
  }
}
