package io.rebalancer.book.investor;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.model.Market;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Applies new markets and splits to the investors, a few at a time. Whatever else touches an
 * investor calls {@link #applyTo} first, so the outcome is as if all had been done at once.
 */
public final class MarketChangeQueue {
  private final NavigableMap<Long, MarketChange> pending = new TreeMap<>();

  /** The market of each pending change. After a crash the newest one stands in for it. */
  private final Map<Long, Market> newMarkets = new HashMap<>();

  private final Deque<Investor> round = new ArrayDeque<>();
  private final Collection<Investor> investors;
  private final SubscriptionValidator admission;
  private final AccountProjector bookkeeper;
  private final BookOutput output;
  private long count;

  /** The changes up to this one are done when the round is. */
  private long roundUpTo;

  public MarketChangeQueue(
      Collection<Investor> investors,
      SubscriptionValidator admission,
      AccountProjector bookkeeper,
      BookOutput output) {
    this.investors = investors;
    this.admission = admission;
    this.bookkeeper = bookkeeper;
    this.output = output;
  }

  /** The number of the newest change. */
  public long count() {
    return count;
  }

  public void restore(MarketChange change) {
    pending.put(change.number(), change);
    continueAfter(change.number());
  }

  public void continueAfter(long number) {
    count = Math.max(count, number);
  }

  public void add(Market market, long timestamp) {
    add(market.marketId(), null, timestamp);
    newMarkets.put(count, market);
  }

  public void add(String symbol, StockSplit split) {
    add(symbol, split, split.timestamp());
  }

  private void add(String subject, @Nullable StockSplit split, long timestamp) {
    MarketChange change = new MarketChange(++count, subject, split, timestamp);
    pending.put(change.number(), change);
    output.store(change.key(), change);
  }

  /** Returns false if there was nothing to do. */
  public boolean advance(WorkBudget budget) {
    boolean any = !pending.isEmpty();
    while (!pending.isEmpty() && budget.remains()) {
      Investor next = round.poll();
      if (next != null) {
        applyTo(next, budget);
        budget.spend(1);
      } else if (pending.firstKey() <= roundUpTo) {
        MarketChange done = pending.pollFirstEntry().getValue();
        newMarkets.remove(done.number());
        output.store(done.key(), null);
      } else {
        round.addAll(investors);
        roundUpTo = count;
      }
    }
    return any;
  }

  /** Whether a change that has not been applied to the investor bears on the account. */
  public boolean concern(Investor investor, WorkBudget budget) {
    Set<String> symbols = null;
    for (MarketChange change : pending.tailMap(investor.reviewedUpTo, false).values()) {
      if (change.split() != null && symbols == null) {
        symbols = investor.journal.symbols(any -> true);
        budget.spend(investor.journal.size());
      }
      String subject = change.subject();
      if (change.split() == null
          ? investor.submissions.mention(subject)
          : investor.submissions.hold(subject) || (symbols != null && symbols.contains(subject))) {
        return true;
      }
    }
    return false;
  }

  public void applyTo(Investor investor, WorkBudget budget) {
    if (investor.reviewedUpTo == count) {
      return;
    }
    Collection<MarketChange> changes = pending.tailMap(investor.reviewedUpTo, false).values();
    boolean concerned = concern(investor, budget);
    // Set first, so that a change with no effect costs no write. It has none the next time either.
    investor.reviewedUpTo = count;
    InvestorState before = investor.state();
    Set<String> marketIds = new LinkedHashSet<>();
    for (MarketChange change : changes) {
      if (change.split() != null) {
        split(investor, change.subject(), change.split(), budget);
      } else if (investor.submissions.mention(change.subject())) {
        marketIds.add(change.subject());
        review(investor, change);
        budget.spend(WorkBudget.WRITE);
      }
    }
    if (concerned) {
      bookkeeper.update(investor, before, -1, budget);
    }
    marketIds.forEach(marketId -> admission.reportMisfit(investor, marketId));
  }

  private void review(Investor investor, MarketChange change) {
    Predicate<SubscriptionVersion> inMarket =
        each -> each.terms().marketId().equals(change.subject());
    Market market = newMarkets.get(change.number());
    admission.review(
        investor,
        inMarket.and(each -> each.timestamp() >= change.timestamp()),
        each -> market != null && inMarket.test(each) ? market : admission.market(each));
  }

  private void split(Investor investor, String symbol, StockSplit split, WorkBudget budget) {
    DecisionState scaled = investor.answer.after(symbol, split);
    if (!scaled.equals(investor.answer)) {
      investor.answer = scaled;
      output.store(scaled.key(), scaled);
      budget.spend(WorkBudget.WRITE);
    }
    investor.submissions.updateOpenings(opening -> opening.after(symbol, split));
  }
}
