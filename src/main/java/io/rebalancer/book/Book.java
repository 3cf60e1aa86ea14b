package io.rebalancer.book;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The accounts of some investors, kept up to date with events that come in any order.
 *
 * <p>{@link #apply} changes the state and marks who is due; {@link #step} answers them. One thread
 * drives a book. The service runs one for each partition, and a backtest runs one in memory.
 */
public final class Book implements AutoCloseable {
  /** How often old activity is looked for, as a part of the time for which it is kept. */
  private static final int SWEEPS_PER_RETENTION = 100;

  private final InstantSource clock;
  private final long retentionMillis;
  private final Agenda agenda = new Agenda();
  private final Markets markets;
  private final Bookkeeper bookkeeper;
  private final Investors investors;
  private final Desk desk;
  private long nextSweep = Long.MIN_VALUE;

  public Book(BookSettings settings, InstantSource clock, BookOutput output) {
    this(settings, clock, output, new Solver()::solve);
  }

  Book(
      BookSettings settings,
      InstantSource clock,
      BookOutput output,
      BiFunction<Problem, Effort, Allocation> solver) {
    this.clock = clock;
    retentionMillis = settings.activityRetention().toMillis();
    markets = new Markets(output);
    bookkeeper = new Bookkeeper(markets, agenda, output);
    investors = new Investors(markets, bookkeeper, output);
    desk = new Desk(settings, solver, agenda, output);
  }

  /** Takes back, in any order and before any event, what {@link BookOutput#store} was given. */
  public void restore(Iterable<? extends Stored> state) {
    List<MarketState> marketStates = new ArrayList<>();
    for (Stored piece : state) {
      if (piece instanceof MarketState market) {
        marketStates.add(market);
      } else if (piece instanceof SymbolState symbol) {
        markets.restore(symbol);
      } else if (piece instanceof InvestorState investor) {
        investors.get(investor.investorId()).restore(investor);
      } else if (piece instanceof JournalEntry entry) {
        investors.get(entry.activity().investorId()).restore(entry);
      } else if (piece instanceof Answer answer) {
        investors.get(answer.investorId()).answer = answer;
      }
    }
    marketStates.forEach(markets::restore);
    checkSilence(clock.millis());
    investors.all().forEach(bookkeeper::restore);
    investors.all().stream()
        .filter(investor -> investor.inForce != null)
        .sorted(Comparator.comparingLong(investor -> investor.answer.marketRevision()))
        .forEach(desk::resume);
  }

  public void apply(Event event) {
    apply(event, Origin.NONE);
  }

  /** Takes an event in. It may cause rejections, but no solve. */
  public void apply(Event event, Origin origin) {
    if (event instanceof Prices prices) {
      Markets.Effect effect = markets.take(prices, origin);
      effect.splits().forEach(split -> investors.split(split.getKey(), split.getValue(), origin));
      effect.boards().forEach(board -> changed(board, origin));
    } else if (event instanceof Activity activity) {
      investors.record(activity, origin, clock.millis());
    } else if (event instanceof SubscriptionUpdate update) {
      investors.subscribe(update, origin, clock.millis());
    } else if (event instanceof Unsubscription end) {
      investors.unsubscribe(end, origin);
    } else if (event instanceof MarketUpdate update) {
      Board board = markets.board(update.market().marketId());
      long before = board.revision();
      if (markets.replace(update.market().marketId(), update.market(), update.timestamp())) {
        investors.marketChanged(update, origin);
      }
      changedSince(before, board, origin);
    } else {
      MarketDeletion deletion = (MarketDeletion) event;
      Board board = markets.board(deletion.marketId());
      long before = board.revision();
      markets.replace(deletion.marketId(), null, deletion.timestamp());
      changedSince(before, board, origin);
    }
  }

  private void changedSince(long revision, Board board, Origin cause) {
    if (board.revision() != revision) {
      changed(board, cause);
    }
  }

  private void changed(Board board, Origin cause) {
    bookkeeper.fixBases(board, cause);
    agenda.addAll(board, cause.timestamp());
  }

  /**
   * Does one short piece of work. Call it now and then even when idle, since time alone ends
   * cooldowns, silences feeds and brings proofs.
   *
   * @return false if there was nothing to do just now
   */
  public boolean step() {
    long now = clock.millis();
    checkSilence(now);
    agenda.wake(now);
    if (now >= nextSweep) {
      nextSweep = now + retentionMillis / SWEEPS_PER_RETENTION;
      investors.forget(now - retentionMillis);
    }
    return desk.step(now);
  }

  /** Answers everyone who is due. */
  public void drain() {
    boolean busy = true;
    while (busy) {
      busy = step();
    }
  }

  private void checkSilence(long now) {
    for (Board board : markets.watchedForSilence()) {
      if (board.checkSilence(now)) {
        agenda.addAll(board, -1);
      }
    }
  }

  /** How many investors are due. */
  public int backlog() {
    return agenda.size();
  }

  /** Whether a search is running on the side, whose result a later step will pick up. */
  public boolean refining() {
    return desk.refining();
  }

  /** How many searches this book has finished. */
  public long solves() {
    return desk.solves();
  }

  public List<String> marketIds() {
    return markets.ids();
  }

  /** The prices of a market, or null if there is no such market. */
  public @Nullable Quotes quotes(String marketId) {
    Board board = markets.find(marketId);
    PriceSheet sheet = board == null ? null : board.sheet();
    return sheet == null ? null : sheet.quotes();
  }

  /** Stops the search that may be running on the side. */
  @Override
  public void close() {
    desk.close();
  }
}
