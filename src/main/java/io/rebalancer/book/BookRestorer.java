package io.rebalancer.book;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.investor.AccountProjector;
import io.rebalancer.book.investor.ActivityRetention;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorRegistry;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.book.investor.SubscriptionVersion;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.book.market.SymbolState;
import io.rebalancer.book.schedule.SolveScheduler;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Rebuilds a book from its stored pieces, a few at a time. */
final class BookRestorer {
  /** The fingerprint of the answer that an investor with a damaged account gets. */
  private static final long DAMAGED = -1;

  private final List<MarketState> marketStates = new ArrayList<>();
  private final Map<String, String> damage = new TreeMap<>();
  private final Deque<Investor> waiting = new ArrayDeque<>();
  private final MarketRegistry markets;
  private final InvestorRegistry investors;
  private final AccountProjector bookkeeper;
  private final ActivityRetention retention;
  private final SolveScheduler desk;
  private final BookOutput output;
  private boolean started;

  BookRestorer(
      MarketRegistry markets,
      InvestorRegistry investors,
      AccountProjector bookkeeper,
      ActivityRetention retention,
      SolveScheduler desk,
      BookOutput output) {
    this.markets = markets;
    this.investors = investors;
    this.bookkeeper = bookkeeper;
    this.retention = retention;
    this.desk = desk;
    this.output = output;
  }

  void add(StateEntry piece) {
    if (piece instanceof MarketState market) {
      marketStates.add(market);
    } else if (piece instanceof SymbolState symbol) {
      markets.restore(symbol);
    } else if (piece instanceof InvestorState investor) {
      investors.get(investor.investorId()).restore(investor);
      investors.changes().continueAfter(investor.reviewedUpTo());
    } else if (piece instanceof JournalEntry entry) {
      investors.get(entry.activity().investorId()).restore(entry);
      retention.restore(entry);
    } else if (piece instanceof DecisionState answer) {
      investors.get(answer.investorId()).answer = answer;
    } else {
      investors.changes().restore((MarketChange) piece);
    }
  }

  /**
   * Sets aside a value that cannot be read. Returns false if it is not one investor's own.
   *
   * @param now stands in for a lost sequence or version, since it is above any that has been used
   */
  boolean addDamaged(String key, String cause, long now) {
    String[] parts = key.split("/", key.startsWith("j/") ? 3 : 2);
    if (parts.length < 2 || !List.of("i", "j", "a").contains(parts[0])) {
      return false;
    }
    Investor investor = investors.get(parts[parts.length - 1]);
    if (parts[0].equals("a")) {
      investor.answer = DecisionState.none(investor.id, now);
      damage.put(
          key,
          "The last answer to investor "
              + investor.id
              + " cannot be read, so its sequence goes on from "
              + now
              + ". "
              + cause);
      return true;
    }
    if (parts[0].equals("i")) {
      investor.progress = new InvestorVersions(0, 0, now, null, Long.MIN_VALUE, Long.MIN_VALUE);
    }
    investor.damageFoundAt = now;
    investor.damagedKeys = Stream.concat(investor.damagedKeys.stream(), Stream.of(key)).toList();
    damage.put(key, unreadable(investor) + " " + cause);
    return true;
  }

  private static String unreadable(Investor investor) {
    return "The stored account of investor "
        + investor.id
        + " cannot be read. Send its subscription again, with the account as it is now.";
  }

  /** To be called once every piece has been added. Returns true when the book is whole. */
  boolean advance(long now, WorkBudget budget) {
    if (!started) {
      started = true;
      marketStates.forEach(markets::restore);
      markets.watchedForSilence().forEach(board -> board.checkSilence(now));
      damage.forEach(output::damaged);
      // Those who were answered at the oldest prices are served first.
      investors.all().stream()
          .sorted(Comparator.comparingLong(investor -> investor.answer.marketRevision()))
          .forEach(waiting::add);
    }
    while (!waiting.isEmpty() && budget.remains()) {
      if (open(waiting.getFirst(), budget)) {
        waiting.removeFirst();
      }
    }
    return waiting.isEmpty();
  }

  /** Returns false while the investor's replay is unfinished. */
  private boolean open(Investor investor, WorkBudget budget) {
    if (investor.isDamaged()) {
      voidLastAllocation(investor);
    } else if (bookkeeper.nextUnfinished() != null) {
      bookkeeper.resume(investor, budget);
    } else {
      boolean recount = investor.replaying || investors.changes().concern(investor, budget);
      bookkeeper.restore(investor, recount, budget);
    }
    budget.spend(WorkBudget.WRITE);
    if (investor.inForce != null) {
      desk.resume(investor);
    }
    return bookkeeper.nextUnfinished() == null;
  }

  /** Its trades must not stay in force, since no fill would ever lessen them. */
  private void voidLastAllocation(Investor investor) {
    if (investor.answer.fingerprint() == DAMAGED) {
      return;
    }
    long sequence = investor.answer.sequence() + 1;
    investor.answer =
        new DecisionState(
            investor.id, sequence, DAMAGED, -1, -1, DecisionState.NO_PAUSE, false, null, null);
    output.store(investor.answer.key(), investor.answer);
    SubscriptionVersion terms = investor.submissions.terms();
    InvestorVersions progress = investor.progress;
    output.allocation(
        new Allocation(
            investor.id,
            terms == null ? "?" : terms.terms().marketId(),
            Status.UNKNOWN,
            new Allocation.Stamp(
                sequence, null, progress.accountVersion(), progress.lastActivityId()),
            null,
            List.of(),
            List.of(),
            null,
            List.of(),
            null,
            new Diagnosis(unreadable(investor)),
            List.of()),
        -1);
  }
}
