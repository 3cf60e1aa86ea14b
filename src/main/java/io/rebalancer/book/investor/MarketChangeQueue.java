package io.rebalancer.book.investor;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.model.Market;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Applies new markets, models and splits to the investors, a few investors at a time. All other
 * work on an investor calls {@link #applyTo} first, so the outcome is the same as if each change
 * had been applied to everyone at once.
 */
final class MarketChangeQueue {
  private final PendingChanges pending;

  /**
   * The market of each pending change. It is not stored: after a restart the current one is used.
   */
  private final Map<Long, Market> newMarkets = new HashMap<>();

  /** The investors that the current pass has not reached. */
  private final Deque<Investor> remaining = new ArrayDeque<>();

  private final Collection<Investor> investors;
  private final SubscriptionValidator validator;
  private final AccountProjector projector;
  private final InvestorListener listener;
  private final StateSink store;

  /** The number of the last change that is complete when the current pass ends. */
  private long passCoversUpTo;

  MarketChangeQueue(
      PendingChanges pending,
      Collection<Investor> investors,
      SubscriptionValidator validator,
      AccountProjector projector,
      InvestorListener listener,
      StateSink store) {
    this.pending = pending;
    this.investors = investors;
    this.validator = validator;
    this.projector = projector;
    this.listener = listener;
    this.store = store;
  }

  void add(Market market, long timestamp) {
    add(market.marketId(), null, timestamp, false);
    newMarkets.put(pending.lastNumber(), market);
  }

  void add(String symbol, StockSplit split) {
    add(symbol, split, split.timestamp(), false);
  }

  void addModel(String modelId, long timestamp) {
    add(modelId, null, timestamp, true);
  }

  private void add(String subject, @Nullable StockSplit split, long timestamp, boolean ofModel) {
    MarketChange change =
        new MarketChange(pending.lastNumber() + 1, subject, split, timestamp, ofModel);
    pending.add(change);
    store.store(change);
  }

  /** Returns false if there was nothing to do. */
  boolean advance(WorkBudget budget) {
    boolean any = !pending.isEmpty();
    while (!pending.isEmpty() && budget.remains()) {
      Investor next = remaining.poll();
      if (next != null) {
        applyTo(next, budget);
        budget.spend(1);
      } else if (pending.first().number() <= passCoversUpTo) {
        MarketChange done = pending.removeFirst();
        newMarkets.remove(done.number());
        store.store(done.key(), null);
      } else {
        remaining.addAll(investors);
        passCoversUpTo = pending.lastNumber();
      }
    }
    return any;
  }

  /** Returns true if a change that has not been applied to the investor affects the account. */
  boolean affects(Investor investor, WorkBudget budget) {
    Set<String> traded = null;
    boolean paid = false;
    for (MarketChange change : pendingFor(investor)) {
      if (change.split() != null && !paid) {
        paid = true;
        budget.spend(investor.journalSize());
      }
      String subject = change.subject();
      if (!investor.mayName(subject)) {
        continue;
      }
      if (change.split() != null && traded == null) {
        traded = investor.journal().symbols(any -> true);
      }
      if (names(investor.subscriptions(), change)
          || (change.split() != null && traded != null && traded.contains(subject))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns true if a subscription has the change's model, its market, or the symbol that split.
   */
  private static boolean names(SubscriptionHistory subscriptions, MarketChange change) {
    if (change.split() != null) {
      return subscriptions.anyOpensWith(change.subject());
    }
    return change.ofModel()
        ? subscriptions.follows(change.subject())
        : subscriptions.anyInMarket(change.subject());
  }

  void applyTo(Investor investor, WorkBudget budget) {
    if (investor.lastMarketChange() != pending.lastNumber()) {
      applyPending(investor, budget);
    }
  }

  private void applyPending(Investor investor, WorkBudget budget) {
    Collection<MarketChange> changes = pendingFor(investor);
    boolean affected = affects(investor, budget);
    // Marked before the state is taken, so that a change with no effect causes no write. If it is
    // applied again after a restart, it again has no effect.
    investor.markMarketChangesApplied(pending.lastNumber());
    if (!affected) {
      for (MarketChange change : changes) {
        if (change.split() != null) {
          listener.split(investor, change.subject(), change.split(), budget);
        }
      }
      return;
    }
    InvestorState before = investor.state();
    Set<String> marketIds = new LinkedHashSet<>();
    String changedModel = null;
    for (MarketChange change : changes) {
      StockSplit split = change.split();
      if (split != null) {
        listener.split(investor, change.subject(), split, budget);
        investor
            .subscriptions()
            .updateOpenings(opening -> opening.adjustedFor(change.subject(), split));
      } else if (change.ofModel()) {
        if (investor.subscriptions().follows(change.subject())) {
          validator.followModel(investor);
          changedModel = change.subject();
          budget.spend(WorkBudget.WRITE);
        }
      } else if (investor.subscriptions().anyInMarket(change.subject())) {
        marketIds.add(change.subject());
        validate(investor, change);
        budget.spend(WorkBudget.WRITE);
      }
    }
    projector.update(investor, before, -1, budget);
    if (changedModel != null && !investor.versions().equals(before.versions())) {
      listener.modelChanged(investor, changedModel);
    }
    marketIds.forEach(marketId -> validator.reportMismatch(investor, marketId));
  }

  private Collection<MarketChange> pendingFor(Investor investor) {
    return pending.after(investor.lastMarketChange());
  }

  private void validate(Investor investor, MarketChange change) {
    Predicate<SubscriptionVersion> inMarket =
        each -> each.terms().marketId().equals(change.subject());
    Market market = newMarkets.get(change.number());
    validator.validate(
        investor,
        inMarket.and(each -> each.timestamp() >= change.timestamp()),
        each -> market != null && inMarket.test(each) ? market : validator.currentMarket(each));
  }
}
