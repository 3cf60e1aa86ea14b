package io.rebalancer.book.investor;

import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.MarketRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Moves old activity out of the journals and into the openings, a little at a time.
 *
 * <p>Age is measured from the records being read, and not only from the clock. After a week's
 * outage the records that waited still need the ids of the week before it.
 */
public final class ActivityRetention {
  /** How often old activity is looked for, as a part of the time for which it is kept. */
  private static final int SWEEPS_PER_RETENTION = 100;

  /** The time that waiting records get to reach a book that has just been opened. */
  private static final long FIRST_SWEEP_MILLIS = Duration.ofMinutes(5).toMillis();

  private final Deque<Investor> round = new ArrayDeque<>();
  private final InvestorRegistry investors;
  private final MarketRegistry markets;
  private final AccountProjector bookkeeper;
  private final long retentionMillis;
  private long nextSweep;

  /** What came before this time is being forgotten, or has been. */
  private long horizon;

  /** How long the records that were read since the last sweep had waited, at most. */
  private long lag;

  public ActivityRetention(
      Duration retention,
      long now,
      InvestorRegistry investors,
      MarketRegistry markets,
      AccountProjector bookkeeper) {
    this.investors = investors;
    this.markets = markets;
    this.bookkeeper = bookkeeper;
    retentionMillis = retention.toMillis();
    horizon = now - retentionMillis;
    nextSweep = now + Math.min(FIRST_SWEEP_MILLIS, retentionMillis / SWEEPS_PER_RETENTION);
  }

  public void restore(JournalEntry entry) {
    horizon = Math.min(horizon, entry.receivedAt());
  }

  /** A record from before the horizon was backdated. It must not stop all forgetting. */
  public void noteRead(SourceRecord origin, long now) {
    if (origin.timestamp() >= Math.max(0, horizon)) {
      lag = Math.max(lag, now - origin.timestamp());
    }
  }

  public boolean hasExpired(SourceRecord origin, long now) {
    return origin.timestamp() >= 0 && origin.timestamp() < now - retentionMillis;
  }

  /** Returns false if there was nothing to do. */
  public boolean advance(long now, WorkBudget budget) {
    if (round.isEmpty() && now >= nextSweep) {
      nextSweep = now + retentionMillis / SWEEPS_PER_RETENTION;
      horizon = Math.max(horizon, now - lag - retentionMillis);
      lag = 0;
      round.addAll(investors.all());
    }
    boolean any = !round.isEmpty();
    while (!round.isEmpty() && budget.remains()) {
      if (forget(round.getFirst(), budget)) {
        round.removeFirst();
      }
    }
    return any;
  }

  /** Returns true once the investor has nothing more to forget. */
  private boolean forget(Investor investor, WorkBudget budget) {
    long most = 1 + budget.left() / WorkBudget.WRITE;
    investors.changes().applyTo(investor, budget);
    budget.spend(1);
    if (investor.replaying || investor.isDamaged()) {
      return true;
    }
    List<JournalEntry> old = investor.journal.forget(horizon, most);
    budget.spend((long) WorkBudget.WRITE * old.size());
    if (!old.isEmpty() && !investor.isStranger()) {
      if (investor.inForce != null) {
        absorb(investor, old);
      }
      bookkeeper.store(investor, budget);
    }
    if (investor.isStranger() && investor.journal.size() == 0) {
      investors.remove(investor);
    }
    return old.size() < most;
  }

  private void absorb(Investor investor, List<JournalEntry> old) {
    investor.submissions.updateOpenings(opening -> opening.absorb(old, markets::splits));
    for (JournalEntry entry : old) {
      if (entry.status().counts()) {
        investor.forgottenUpTo = Math.max(investor.forgottenUpTo, entry.activity().timestamp());
      }
    }
  }
}
