package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketDeletion;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.AccountProjector;
import io.rebalancer.book.investor.ActivityRetention;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorRegistry;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.book.schedule.DueQueue;
import io.rebalancer.book.schedule.SolveScheduler;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.time.InstantSource;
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
  /** A step is not held up by other records, so it may do more than an event. */
  private static final long EVENTS_PER_STEP = 5;

  private final InstantSource clock;
  private final long workPerEvent;
  private final DueQueue agenda = new DueQueue();
  private final MarketRegistry markets;
  private final AccountProjector bookkeeper;
  private final InvestorRegistry investors;
  private final ActivityRetention retention;
  private final SolveScheduler desk;
  private @Nullable BookRestorer restoration;

  public Book(BookSettings settings, InstantSource clock, BookOutput output) {
    this(settings, clock, output, new Solver()::solve);
  }

  Book(
      BookSettings settings,
      InstantSource clock,
      BookOutput output,
      BiFunction<Problem, Effort, Allocation> solver) {
    this.clock = clock;
    workPerEvent = settings.workPerEvent();
    markets = new MarketRegistry(output);
    bookkeeper = new AccountProjector(markets, agenda, output);
    investors = new InvestorRegistry(markets, bookkeeper, output);
    retention =
        new ActivityRetention(
            settings.activityRetention(), clock.millis(), investors, markets, bookkeeper);
    desk = new SolveScheduler(settings, solver, agenda, clock, output);
    restoration = new BookRestorer(markets, investors, bookkeeper, retention, desk, output);
  }

  /** Takes back a whole state at once. */
  public void restore(Iterable<? extends StateEntry> state) {
    state.forEach(this::restore);
    advanceRestoration(new WorkBudget(workPerEvent));
  }

  /**
   * Takes back, in any order and before any event or step, what {@link BookOutput#store} was given.
   */
  public void restore(StateEntry piece) {
    requireNonNull(restoration).add(piece);
  }

  /**
   * Takes note of a stored value that cannot be read. Its investor gets no advice until a new
   * account comes.
   *
   * @return false if all investors depend on the value, so that the book cannot go on
   */
  public boolean restoreDamaged(String key, String cause) {
    return requireNonNull(restoration).addDamaged(key, cause, clock.millis());
  }

  /**
   * Whether steps are still rebuilding the accounts. An event would have to wait for all of them.
   */
  public boolean restoring() {
    return restoration != null;
  }

  private void advanceRestoration(WorkBudget budget) {
    if (restoration != null && restoration.advance(clock.millis(), budget)) {
      restoration = null;
    }
  }

  public void apply(Event event) {
    apply(event, SourceRecord.NONE);
  }

  /** Takes an event in. It may cause rejections, but no solve. */
  public void apply(Event event, SourceRecord origin) {
    advanceRestoration(new WorkBudget(Long.MAX_VALUE));
    long now = clock.millis();
    WorkBudget budget = new WorkBudget(workPerEvent);
    if (event.investorId() != null) {
      retention.noteRead(origin, now);
    }
    if (event instanceof PriceUpdate prices) {
      MarketRegistry.Effect effect = markets.take(prices, origin, now);
      effect.splits().forEach(split -> investors.changes().add(split.getKey(), split.getValue()));
      effect.boards().forEach(board -> changed(board, origin, budget));
      investors.changes().advance(budget);
    } else if (event instanceof Activity activity) {
      investors.record(activity, origin, retention.hasExpired(origin, now), now, budget);
    } else if (event instanceof SubscriptionUpdate update) {
      investors.subscribe(update, origin, now, budget);
    } else if (event instanceof Unsubscription end) {
      investors.unsubscribe(end, origin, now, budget);
    } else if (event instanceof MarketUpdate update) {
      replace(update.market().marketId(), update.market(), update.timestamp(), origin, budget);
    } else {
      MarketDeletion deletion = (MarketDeletion) event;
      replace(deletion.marketId(), null, deletion.timestamp(), origin, budget);
    }
  }

  private void replace(
      String marketId,
      @Nullable Market market,
      long timestamp,
      SourceRecord origin,
      WorkBudget budget) {
    LiveMarket board = markets.board(marketId);
    long before = board.revision();
    if (markets.replace(marketId, market, timestamp, clock.millis()) && market != null) {
      investors.changes().add(market, timestamp);
    }
    if (board.revision() != before) {
      changed(board, origin, budget);
    }
    investors.changes().advance(budget);
  }

  private void changed(LiveMarket board, SourceRecord cause, WorkBudget budget) {
    agenda.addAll(board, cause.timestamp());
    investors.fixBases(board, budget);
  }

  /**
   * Does one short piece of work. Call it now and then even when idle, since time alone ends
   * cooldowns, silences feeds and brings proofs.
   *
   * @return false if there was nothing to do just now
   */
  public boolean step() {
    if (restoration != null) {
      advanceRestoration(stepBudget());
      return true;
    }
    long now = clock.millis();
    checkSilence(now);
    agenda.wake(now);
    boolean booked = keepBooks(now);
    return answerNext(now) || booked;
  }

  private WorkBudget stepBudget() {
    return new WorkBudget(EVENTS_PER_STEP * workPerEvent);
  }

  /** Goes on with the bookkeeping that events have left. Returns false if there is none. */
  private boolean keepBooks(long now) {
    Investor replaying = bookkeeper.nextUnfinished();
    if (replaying != null) {
      WorkBudget budget = stepBudget();
      investors.changes().applyTo(replaying, budget);
      bookkeeper.resume(replaying, budget);
    }
    WorkBudget budget = stepBudget();
    return investors.changes().advance(budget)
        || retention.advance(now, budget)
        || replaying != null;
  }

  /** Only an account that is up to date is answered. Any other waits at the end of the line. */
  private boolean answerNext(long now) {
    DueQueue.Turn turn = agenda.next();
    if (turn == null) {
      return bookkeeper.nextUnfinished() == null && desk.refine();
    }
    Investor investor = turn.investor();
    investors.catchUp(investor, stepBudget());
    if (investor.replaying) {
      agenda.postpone(turn);
    } else if (investor.inForce != null) {
      desk.serve(turn, now);
    }
    return true;
  }

  /** Answers everyone who is due. */
  public void drain() {
    boolean busy = true;
    while (busy) {
      busy = step();
    }
  }

  private void checkSilence(long now) {
    for (LiveMarket board : markets.watchedForSilence()) {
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
  public @Nullable MarketQuotes quotes(String marketId) {
    LiveMarket board = markets.find(marketId);
    PriceSnapshot sheet = board == null ? null : board.sheet();
    return sheet == null ? null : sheet.quotes();
  }

  /** Stops the search that may be running on the side. */
  @Override
  public void close() {
    desk.close();
  }
}
