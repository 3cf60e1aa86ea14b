package io.rebalancer.history.backtest;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.ledger.GainsPage;
import io.rebalancer.book.ledger.GainsReport;
import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.time.Instant;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The live service's {@link Book} with a single investor, and a clock that the backtest sets. */
final class BacktestBook implements BookOutput {

  private final Book book;
  private final BacktestListener listener;
  private final String marketId;
  private final GainsReport gains = new GainsReport();
  private Instant now = Instant.EPOCH;
  private @Nullable Subscription account;
  private @Nullable Allocation published;

  BacktestBook(String marketId, long nodeLimit, BacktestListener listener) {
    this.marketId = marketId;
    this.listener = listener;
    book = new Book(BookSettings.repeatable(nodeLimit), () -> now, this);
  }

  void setTime(Instant time) {
    now = time;
  }

  long millis() {
    return now.toEpochMilli();
  }

  void apply(Event event) {
    listener.onEvent(event);
    book.apply(event);
  }

  /** Runs all due solves, and returns the latest allocation. */
  Allocation latestAllocation() {
    book.drain();
    listener.onAllocation(requireNonNull(published));
    return published;
  }

  MarketQuotes quotes() {
    return requireNonNull(book.quotes(marketId));
  }

  /**
   * Returns the problem for the current account at the last good prices. Assets with a stale or
   * suspect price are frozen.
   */
  Problem problem(Market market) {
    return quotes().problem(market, requireNonNull(account));
  }

  /** Every lot that has been sold, as later purchases have restated it. */
  Collection<RealisedGain> realisedGains() {
    return gains.gains().values();
  }

  @Override
  public void gains(String investorId, GainsPage page) {
    gains.add(page);
  }

  @Override
  public void allocation(Allocation allocation, long dueSince) {
    published = allocation;
  }

  @Override
  public void account(String investorId, @Nullable AccountView view) {
    account = view == null ? null : view.subscription();
  }

  @Override
  public void failed(String investorId, Throwable cause) {
    throw new IllegalStateException(
        "The solve of " + now + " failed: " + cause.getMessage(), cause);
  }

  @Override
  public void rejected(SourceRecord source, String error) {
    throw new IllegalStateException("The book refused an event of " + now + ": " + error);
  }
}
