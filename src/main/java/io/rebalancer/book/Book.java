package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.AllocationPublisher;
import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketDeletion;
import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.ModelDeletion;
import io.rebalancer.book.event.ModelUpdate;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorRegistry;
import io.rebalancer.book.investor.InvestorStorage;
import io.rebalancer.book.investor.ModelRegistry;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.OpenOrderFigures;
import io.rebalancer.book.order.OrderManager;
import io.rebalancer.book.order.OrderStanding;
import io.rebalancer.book.schedule.BookSolver;
import io.rebalancer.book.schedule.SolveScheduler;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.solver.AnswerSource;
import io.rebalancer.solver.Solver;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the accounts of a set of investors up to date with events that may arrive in any order, and
 * publishes their allocations.
 *
 * <p>{@link #apply} changes the state and marks investors as due. {@link #step} solves them. One
 * thread drives a book. The service runs one for each partition, and a backtest runs one in memory.
 */
public final class Book implements AutoCloseable {
  /**
   * A step's work budget, as a multiple of an event's. Steps usually run when no record is waiting.
   */
  private static final long STEP_BUDGET_FACTOR = 5;

  private final InstantSource clock;
  private final long workPerEvent;
  private final long workPerStep;
  private final MarketRegistry markets;
  private final ModelRegistry models;
  private final InvestorRegistry investors;
  private final SolveScheduler scheduler;
  private final OrderManager orders;
  private final BookOutput output;
  private @Nullable BookRestorer restorer;

  /** A book that keeps everything in the heap. */
  public Book(BookSettings settings, InstantSource clock, BookOutput output) {
    this(settings, clock, output, null, BookSolver.of(new Solver()));
  }

  /** A book that reads investors' details back from the store that its output writes to. */
  public Book(
      BookSettings settings, InstantSource clock, BookOutput output, InvestorStorage storage) {
    this(settings, clock, output, storage, BookSolver.of(new Solver()));
  }

  Book(
      BookSettings settings,
      InstantSource clock,
      BookOutput output,
      @Nullable InvestorStorage storage,
      BookSolver solver) {
    this.clock = clock;
    this.output = output;
    workPerEvent = settings.workPerEvent();
    workPerStep = STEP_BUDGET_FACTOR * workPerEvent;
    markets = new MarketRegistry(output, output);
    models = new ModelRegistry(output, output);
    AllocationPublisher publisher = new AllocationPublisher(clock, output, output);
    orders =
        new OrderManager(
            markets, clock, output, output, output, storage == null ? null : storage.source());
    scheduler =
        new SolveScheduler(
            solver,
            settings.nodeLimit(),
            settings.backgroundExecutor(),
            settings.auditsWarmStarts(),
            publisher,
            orders,
            output,
            output);
    investors =
        new InvestorRegistry(
            markets,
            models,
            settings.activityRetention(),
            clock.millis(),
            scheduler,
            orders.tracker().andThen(output),
            output,
            storage);
    restorer = new BookRestorer(markets, models, investors, scheduler, orders, output);
  }

  /** Restores a whole state at once. */
  public void restore(Iterable<? extends StateEntry> state) {
    state.forEach(this::restore);
    advanceRestore(workPerEvent);
  }

  /** Restores one stored value. Values may come in any order, but before any event or step. */
  public void restore(StateEntry entry) {
    requireNonNull(restorer).add(entry);
  }

  /**
   * Notes a stored value that cannot be read. Its investor is not solved until a new account is
   * sent.
   *
   * @return false if all investors depend on the value, so that the book cannot go on
   */
  public boolean restoreDamaged(String key, String cause) {
    return requireNonNull(restorer).addDamaged(key, cause, clock.millis());
  }

  /**
   * Returns true while steps are rebuilding the accounts. An event would block until they are done.
   */
  public boolean isRestoring() {
    return restorer != null;
  }

  private void advanceRestore(long work) {
    if (restorer != null && restorer.advance(clock.millis(), new WorkBudget(work))) {
      restorer = null;
    }
    settleOrders(clock.millis(), -1);
  }

  public void apply(Event event) {
    apply(event, SourceRecord.NONE);
  }

  /** Applies an event. It may cause rejections, but never a solve. */
  public void apply(Event event, SourceRecord source) {
    advanceRestore(Long.MAX_VALUE);
    investors.trimCache();
    long now = clock.millis();
    WorkBudget budget = new WorkBudget(workPerEvent);
    DecisionCause cause = DecisionCause.of(event, source, now);
    if (event instanceof PriceUpdate prices) {
      applyPrices(prices, source, cause, now, budget);
    } else if (event instanceof Activity activity) {
      investors.addActivity(activity, source, now, budget);
    } else if (event instanceof OrderEnd end) {
      orders.tracker().end(end, source);
    } else if (event instanceof Approval approval) {
      approve(approval, source);
    } else if (event instanceof SubscriptionUpdate update) {
      subscribe(update, source, now, budget);
    } else if (event instanceof Unsubscription end) {
      investors.unsubscribe(end, source, now, budget);
      orders.tracker().review(end.investorId());
    } else if (event instanceof MarketUpdate update) {
      replaceMarket(
          update.market().marketId(), update.market(), update.timestamp(), source, cause, budget);
    } else if (event instanceof MarketDeletion deletion) {
      replaceMarket(deletion.marketId(), null, deletion.timestamp(), source, cause, budget);
    } else if (event instanceof ModelUpdate update) {
      replaceModel(
          update.model().modelId(), update.model(), update.timestamp(), source, cause, budget);
    } else if (event instanceof ModelDeletion deletion) {
      replaceModel(deletion.modelId(), null, deletion.timestamp(), source, cause, budget);
    } else if (event instanceof MarketPause pause) {
      if (markets.pause(pause) && !pause.paused()) {
        marketChanged(markets.get(pause.marketId()), source, cause, budget);
      }
    } else {
      throw new IllegalArgumentException("A book cannot apply a " + event.getClass().getName());
    }
    settleOrders(now, source.timestamp());
    Investor investor = event.investorId() == null ? null : investors.find(event.investorId());
    if (investor != null && scheduler.hasChanged(investor)) {
      orders.causes().note(investor, cause);
    }
  }

  private void subscribe(
      SubscriptionUpdate update, SourceRecord source, long now, WorkBudget budget) {
    Policy.Orders mode = update.subscription().policy().orders();
    if (mode == Policy.Orders.OFF || output.takesOrders()) {
      investors.subscribe(update, source, now, budget);
    } else {
      output.rejected(
          source,
          "subscription.policy.orders is "
              + mode
              + ", but must be OFF, since the service cannot use its orders topic");
    }
  }

  private void approve(Approval approval, SourceRecord source) {
    Investor investor = investors.find(approval.investorId());
    if (investor != null) {
      catchUp(investor);
    }
    if (investor == null || !investor.isSubscribed()) {
      orders.approve(approval, null, null);
    } else if (orders.approve(approval, investor, scheduler.input(investor))) {
      scheduler.solveAfresh(investor, source.timestamp());
    }
  }

  /**
   * While some activity cannot be read, no trades are sent or proposed, and approvals are refused.
   * It is not stored, so the caller sets it again after a restore.
   */
  public void setActivityDelayed(boolean delayed) {
    if (orders.setActivityDelayed(delayed)) {
      scheduler.reconsiderOrders();
    }
  }

  private void settleOrders(long now, long dueSince) {
    orders
        .tracker()
        .settle(investors::find, now, investor -> scheduler.solveAfresh(investor, dueSince));
  }

  private void applyPrices(
      PriceUpdate prices, SourceRecord source, DecisionCause cause, long now, WorkBudget budget) {
    MarketRegistry.PriceChanges changes = markets.apply(prices, source, now);
    changes.splits().forEach(split -> investors.queueSplit(split.getKey(), split.getValue()));
    changes.markets().forEach(market -> marketChanged(market, source, cause, budget));
    investors.applyMarketChanges(budget);
  }

  private void replaceMarket(
      String marketId,
      @Nullable Market market,
      long timestamp,
      SourceRecord source,
      DecisionCause cause,
      WorkBudget budget) {
    LiveMarket live = markets.get(marketId);
    long before = live.revision();
    if (markets.replace(marketId, market, timestamp, clock.millis()) && market != null) {
      investors.queueMarket(market, timestamp);
    }
    if (live.revision() != before) {
      marketChanged(live, source, cause, budget);
    }
    investors.applyMarketChanges(budget);
  }

  private void replaceModel(
      String modelId,
      @Nullable ModelPortfolio model,
      long timestamp,
      SourceRecord source,
      DecisionCause cause,
      WorkBudget budget) {
    for (String affected : models.replace(modelId, model, timestamp, source)) {
      orders.causes().noteModel(affected, cause);
      investors.queueModel(affected, timestamp);
    }
    investors.applyMarketChanges(budget);
  }

  private void marketChanged(
      LiveMarket market, SourceRecord source, DecisionCause cause, WorkBudget budget) {
    orders.causes().note(market, cause);
    scheduler.marketChanged(market, source.timestamp());
    investors.fillInCostBases(market, budget);
  }

  /**
   * Does one short piece of work, with one solve at most. Call it now and then even when idle:
   * cooldowns end, feeds fall silent and background solves finish without any event.
   *
   * @return false if there was nothing to do
   */
  public boolean step() {
    investors.trimCache();
    if (restorer != null) {
      advanceRestore(workPerStep);
      return true;
    }
    long now = clock.millis();
    markets.updateSilence(now, market -> scheduler.marketChanged(market, -1));
    scheduler.fireTimers(now);
    boolean didDeferredWork = investors.doDeferredWork(now, workPerStep);
    settleOrders(now, -1);
    return scheduler.pollSearchForOrders(now, this::catchUp)
        || scheduler.solveNext(now, this::catchUp)
        || (investors.areAllCurrent() && scheduler.pollBackground())
        || didDeferredWork;
  }

  private void catchUp(Investor investor) {
    investors.catchUp(investor, new WorkBudget(workPerStep));
    settleOrders(clock.millis(), -1);
  }

  /** Steps until there is nothing to do. */
  public void drain() {
    boolean busy = true;
    while (busy) {
      busy = step();
    }
  }

  /** The number of investors who are due, or are still being restored. */
  public int backlog() {
    return scheduler.dueCount() + (restorer == null ? 0 : restorer.remaining());
  }

  /** Returns true while a background solve runs, whose result a later step will collect. */
  public boolean isSolvingInBackground() {
    return scheduler.isSolvingInBackground();
  }

  /** The number of answers that this book has reached, by a proof or a search. */
  public long solves() {
    return scheduler.solveCount();
  }

  /** How many of the {@link #solves} were reached in this way. */
  public long answers(AnswerSource source) {
    return scheduler.answerCount(source);
  }

  public OrderStanding orderStanding(String investorId) {
    return orders.standing(investorId);
  }

  public OpenOrderFigures openOrders() {
    return orders.figures();
  }

  public List<String> marketIds() {
    return markets.ids();
  }

  /** The prices of a market, or null if there is no such market. */
  public @Nullable MarketQuotes quotes(String marketId) {
    LiveMarket market = markets.find(marketId);
    PriceSnapshot prices = market == null ? null : market.prices();
    return prices == null ? null : prices.quotes();
  }

  /** Cancels the background solve, if one is running. */
  @Override
  public void close() {
    scheduler.close();
    investors.close();
  }
}
