package io.rebalancer.book;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorRegistry;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.book.investor.ModelRegistry;
import io.rebalancer.book.investor.ModelState;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.book.market.PauseState;
import io.rebalancer.book.market.SymbolState;
import io.rebalancer.book.order.InvestorOrders;
import io.rebalancer.book.order.OrderManager;
import io.rebalancer.book.order.Proposal;
import io.rebalancer.book.schedule.SolveScheduler;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.book.state.StateSink;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Rebuilds a book from the values in its state store, a few investors at a time. */
final class BookRestorer {
  private final List<MarketState> marketStates = new ArrayList<>();
  private final Map<String, String> errorsByKey = new TreeMap<>();
  private final List<String> unreadableProposals = new ArrayList<>();
  private final Deque<Investor> remaining = new ArrayDeque<>();
  private final MarketRegistry markets;
  private final ModelRegistry models;
  private final InvestorRegistry investors;
  private final SolveScheduler scheduler;
  private final OrderManager orders;
  private final StateSink store;
  private boolean started;

  BookRestorer(
      MarketRegistry markets,
      ModelRegistry models,
      InvestorRegistry investors,
      SolveScheduler scheduler,
      OrderManager orders,
      StateSink store) {
    this.markets = markets;
    this.models = models;
    this.investors = investors;
    this.scheduler = scheduler;
    this.orders = orders;
    this.store = store;
  }

  void add(StateEntry entry) {
    if (entry instanceof MarketState market) {
      marketStates.add(market);
    } else if (entry instanceof SymbolState symbol) {
      markets.restore(symbol);
    } else if (entry instanceof InvestorState investor) {
      investors.restore(investor);
    } else if (entry instanceof JournalEntry activity) {
      investors.restore(activity);
    } else if (entry instanceof MarketChange change) {
      investors.restore(change);
    } else if (entry instanceof DecisionState decision) {
      scheduler.restore(investors.get(decision.investorId()), decision);
    } else if (entry instanceof InvestorOrders open) {
      orders.restore(open);
    } else if (entry instanceof Proposal proposal) {
      orders.restore(proposal);
    } else if (entry instanceof ModelState model) {
      models.restore(model);
    } else if (entry instanceof PauseState pause) {
      markets.restore(pause);
    } else {
      throw new IllegalArgumentException("A book cannot restore a " + entry.getClass().getName());
    }
  }

  /**
   * Notes a value that cannot be read. Returns false unless it belongs to a single investor.
   *
   * @param now in epoch milliseconds. It becomes the new sequence or account version, since it
   *     exceeds any earlier one.
   */
  boolean addDamaged(String key, String cause, long now) {
    String[] parts =
        key.split(
            "/",
            key.startsWith(JournalEntry.KEY_PREFIX) || key.startsWith(Proposal.KEY_PREFIX) ? 3 : 2);
    if (parts.length < 2) {
      return false;
    }
    String id = parts[parts.length - 1];
    switch (parts[0] + "/") {
      case DecisionState.KEY_PREFIX -> {
        scheduler.restore(investors.get(id), DecisionState.none(id, now));
        errorsByKey.put(key, unreadableDecision(id, now) + " " + cause);
      }
      case InvestorState.KEY_PREFIX -> {
        investors.get(id).markStateDamaged(key, now);
        errorsByKey.put(key, unreadableAccount(id) + " " + cause);
      }
      case JournalEntry.KEY_PREFIX -> {
        investors.get(id).markDamaged(key, now);
        errorsByKey.put(key, unreadableAccount(id) + " " + cause);
      }
      case InvestorOrders.KEY_PREFIX -> {
        investors.get(id).markDamaged(key, now);
        errorsByKey.put(
            key,
            "The open orders of investor "
                + id
                + " cannot be read. Once the broker has ended them, send its subscription again, with the account as it is then. "
                + cause);
      }
      case Proposal.KEY_PREFIX -> {
        unreadableProposals.add(key);
        errorsByKey.put(
            key,
            "An allocation of investor "
                + id
                + " cannot be read, so it cannot be approved. "
                + cause);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private static String unreadableDecision(String investorId, long sequence) {
    return "The last answer to investor "
        + investorId
        + " cannot be read, so its sequence goes on from "
        + sequence
        + ".";
  }

  private static String unreadableAccount(String investorId) {
    return "The stored account of investor "
        + investorId
        + " cannot be read. Send its subscription again, with the account as it is now.";
  }

  /** To be called once every value has been added. Returns true when the book is restored. */
  boolean advance(long now, WorkBudget budget) {
    if (!started) {
      started = true;
      marketStates.forEach(markets::restore);
      markets.updateSilence(now, market -> {});
      errorsByKey.forEach(store::damaged);
      unreadableProposals.forEach(key -> store.store(key, null));
      // Investors whose last decision was at the oldest prices are queued first.
      investors.all().stream()
          .sorted(Comparator.comparingLong(scheduler::lastMarketRevision))
          .forEach(remaining::add);
    }
    while (!remaining.isEmpty() && budget.remains()) {
      if (restore(remaining.getFirst(), budget)) {
        remaining.removeFirst();
      }
      investors.trimCache();
    }
    return remaining.isEmpty();
  }

  /** The number of investors who have been read so far, and whose accounts are not rebuilt. */
  int remaining() {
    return started ? remaining.size() : investors.all().size();
  }

  /** Returns false while the investor's replay is unfinished. */
  private boolean restore(Investor investor, WorkBudget budget) {
    if (investor.isReplaying()) {
      orders.tracker().review(investor.id());
    }
    if (investor.isDamaged()) {
      scheduler.reportDamaged(investor, unreadableAccount(investor.id()));
    } else {
      investors.rebuildAccount(investor, budget);
    }
    budget.spend(WorkBudget.WRITE);
    if (investor.isSubscribed()) {
      scheduler.resume(investor);
    }
    return !investors.hasUnfinishedReplay();
  }
}
