package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalReplay;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.LedgerLoss;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.book.ledger.ReplacedAccount;
import io.rebalancer.book.ledger.RunningTotals;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out an investor's current account by replaying the journal on the opening balance, and
 * reports each change.
 *
 * <p>A replay that outlasts its {@link WorkBudget} is paused, and {@link #resume} continues it.
 * Meanwhile the investor is not solved, and new activity joins the same replay.
 */
final class AccountProjector {
  /**
   * A replay, with what is needed when it ends.
   *
   * @param terms the version that gives the terms
   * @param account the version that gives the opening balance
   * @param restoring whether it rebuilds, after a restart, an account that was already published
   */
  private record Projection(
      JournalReplay replay,
      SubscriptionVersion terms,
      SubscriptionVersion account,
      long dueSince,
      boolean restoring) {}

  private final Map<Investor, Projection> unfinished = new LinkedHashMap<>();

  /** By market, the investors with a holding whose cost basis waits for a first price. */
  private final Map<LiveMarket, Set<Investor>> lackingCostBasis = new HashMap<>();

  private final MarketRegistry markets;
  private final PendingChanges pending;
  private final InvestorListener listener;
  private final InvestorOutput output;

  AccountProjector(
      MarketRegistry markets,
      PendingChanges pending,
      InvestorListener listener,
      InvestorOutput output) {
    this.pending = pending;
    this.markets = markets;
    this.listener = listener;
    this.output = output;
  }

  /**
   * Rebuilds the account of a restored investor.
   *
   * @param mayDiffer whether it may differ from the last one that was published
   */
  void restore(Investor investor, boolean mayDiffer, WorkBudget budget) {
    InvestorState before = investor.state();
    Projection projection = fromOpening(investor, -1, true, budget);
    if (projection != null) {
      if (mayDiffer) {
        projection.replay().treatAllAsNew();
      }
      run(investor, projection, budget);
      storeIfChanged(investor, before, budget);
    }
  }

  /**
   * Works the account out again from its opening balance, or closes it if there is none.
   *
   * @param before the investor's state as it was last stored
   */
  void update(Investor investor, InvestorState before, long dueSince, WorkBudget budget) {
    fillInCostBases(investor);
    Projection projection = fromOpening(investor, dueSince, false, budget);
    if (projection != null) {
      run(investor, projection, budget);
    } else {
      unfinished.remove(investor);
      investor.setReplaying(false);
      if (investor.isSubscribed()) {
        closeAccount(investor);
      } else {
        investor.abandonProjection();
      }
    }
    storeIfChanged(investor, before, budget);
  }

  /**
   * Books a new journal entry. The others are replayed only if one of them is dated after it.
   *
   * @param corrects whether it took the place of a refused entry. The totals may include that one,
   *     so all are replayed.
   */
  void append(Investor investor, JournalEntry entry, boolean corrects, WorkBudget budget) {
    long dueSince = entry.source().timestamp();
    Projection paused = unfinished.get(investor);
    if (paused != null) {
      if (corrects || !paused.replay().canInclude(entry) || isOfReplacedAccount(investor, entry)) {
        InvestorState before = investor.state();
        unfinished.put(investor, requireNonNull(fromOpening(investor, dueSince, false, budget)));
        storeIfChanged(investor, before, budget);
      }
      return;
    }
    ActiveSubscription active = investor.active();
    if (active != null) {
      InvestorState before = investor.state();
      boolean changesOthers =
          corrects || investor.journal().isLinked(entry) || isOfReplacedAccount(investor, entry);
      Journal.Cursor cursor = changesOthers ? null : investor.journal().beforeLast(entry);
      Projection projection =
          cursor == null
              ? fromOpening(investor, dueSince, false, budget)
              : start(investor, active, cursor, dueSince, false);
      run(investor, requireNonNull(projection), budget);
      storeIfChanged(investor, before, budget);
    }
  }

  private static boolean isOfReplacedAccount(Investor investor, JournalEntry entry) {
    return investor.subscriptions().hasGainsTax() && investor.opening().includes(entry);
  }

  /** The investor whose paused replay has waited longest, or null. */
  @Nullable Investor nextUnfinished() {
    return unfinished.isEmpty() ? null : unfinished.keySet().iterator().next();
  }

  /** Continues a paused replay. If it pauses again, it goes to the back of the queue. */
  void resume(Investor investor, WorkBudget budget) {
    Projection projection = unfinished.remove(investor);
    if (projection == null) {
      return;
    }
    InvestorState before = investor.state();
    if (projection.replay().advance(budget)) {
      finish(investor, projection, budget);
    } else {
      pause(investor, projection);
    }
    storeIfChanged(investor, before, budget);
  }

  /** Ends the subscription, and tells consumers that the account and last allocation are void. */
  void closeAccount(Investor investor) {
    ActiveSubscription before = investor.active();
    if (before != null) {
      lackingCostBasis(before.market()).remove(investor);
    }
    investor.deactivate();
    listener.ended(investor);
    output.account(investor.id(), null);
    output.unsubscribed(investor.id());
  }

  List<Investor> lackingCostBasis(LiveMarket market, long most) {
    return lackingCostBasis(market).stream().limit(most).toList();
  }

  private Set<Investor> lackingCostBasis(LiveMarket market) {
    return lackingCostBasis.computeIfAbsent(market, key -> new LinkedHashSet<>());
  }

  /** Returns true if a holding without a cost basis now has a price. */
  boolean canFillInCostBasis(Investor investor) {
    List<String> symbols = investor.symbolsLackingBasis();
    if (symbols.isEmpty() || investor.isReplaying()) {
      return false;
    }
    PriceSnapshot prices = investor.market().prices();
    return prices != null && symbols.stream().anyMatch(symbol -> prices.price(symbol) != null);
  }

  private void fillInCostBases(Investor investor) {
    SubscriptionVersion terms = investor.subscriptions().versionWithTerms();
    SubscriptionVersion account = investor.subscriptions().versionWithAccount();
    if (terms == null || account == null) {
      return;
    }
    OpeningBalance opening = requireNonNull(account.opening());
    PriceSnapshot prices = opening.ledger().lacksBasis() ? market(terms).prices() : null;
    if (prices != null) {
      OpeningBalance priced = opening.withCostBases(prices, markets::splits);
      investor.subscriptions().replace(account.with(priced));
    }
  }

  void store(Investor investor, WorkBudget budget) {
    InvestorState state = investor.state();
    output.store(state);
    investor.markStored(state);
    budget.spend(WorkBudget.WRITE * (1L + state.subscriptions().size()));
  }

  private void storeIfChanged(Investor investor, InvestorState before, WorkBudget budget) {
    if (!investor.state().equals(before)) {
      store(investor, budget);
    }
  }

  private LiveMarket market(SubscriptionVersion terms) {
    return markets.get(terms.terms().marketId());
  }

  /**
   * Works out the gains of the activity that newer accounts include, and hands its losses on to
   * them.
   */
  private void closeReplacedAccounts(Investor investor, WorkBudget budget) {
    SubscriptionHistory history = investor.subscriptions();
    SubscriptionVersion terms = history.versionWithTerms();
    if (terms == null || !history.hasGainsTax() || investor.isDamaged()) {
      return;
    }
    ReplacedAccount replaced =
        new ReplacedAccount(investor.journal(), markets, market(terms).market());
    history.update(
        each -> {
          OpeningBalance later = each.opening();
          SubscriptionVersion earlier = history.accountBefore(each);
          // Once newer activity has expired, the earlier balance has moved past the later one's
          // date.
          if (later == null
              || earlier == null
              || each.isRefused()
              || investor.expiredUpTo() >= later.asOf()) {
            return each;
          }
          OpeningBalance closed =
              replaced.close(
                  requireNonNull(earlier.opening()),
                  history.rules(earlier, markets::splits),
                  later,
                  budget);
          return each.with(withinRecordSize(investor, each, closed));
        });
    SubscriptionVersion account = history.versionWithAccount();
    if (account != null) {
      replaced.markUnknownGains(
          requireNonNull(account.opening()), history.rules(account, markets::splits), budget);
    }
  }

  /**
   * A version's balance with the losses that it inherits, or with none if they cannot be stored.
   */
  private OpeningBalance withinRecordSize(
      Investor investor, SubscriptionVersion version, OpeningBalance inheriting) {
    List<LedgerLoss> losses = inheriting.ledger().losses();
    if (losses.isEmpty() || inheriting.equals(version.opening())) {
      return inheriting;
    }
    SubscriptionHistory trial = SubscriptionHistory.of(investor.state());
    trial.replace(version.with(inheriting));
    if (output.fits(investor.stateWith(trial))) {
      return inheriting;
    }
    output.rejected(
        version.source(),
        "subscription: it was accepted, but the %d washableLosses of the account that it replaces are too large to store, so no purchase will wash them. Its lossSales are not affected"
            .formatted(losses.size()));
    return inheriting.statingNoLosses();
  }

  private @Nullable Projection fromOpening(
      Investor investor, long dueSince, boolean restoring, WorkBudget budget) {
    closeReplacedAccounts(investor, budget);
    return start(investor, null, Journal.Cursor.START, dueSince, restoring);
  }

  /**
   * Prepares a replay. Returns null if the investor has no account.
   *
   * @param from the account up to the cursor, or null to start from the opening balance
   */
  private @Nullable Projection start(
      Investor investor,
      @Nullable ActiveSubscription from,
      Journal.Cursor cursor,
      long dueSince,
      boolean restoring) {
    SubscriptionVersion terms = investor.subscriptions().versionWithTerms();
    SubscriptionVersion account = investor.subscriptions().versionWithAccount();
    if (terms == null || account == null || investor.isDamaged()) {
      return null;
    }
    OpeningBalance opening = requireNonNull(account.opening());
    JournalReplay replay =
        new JournalReplay(
            investor.journal(),
            opening,
            investor.unsubscribedAt(),
            markets,
            market(terms).market(),
            investor.subscriptions().rules(account, markets::splits),
            from == null ? opening.ledger() : from.ledger(),
            from == null
                ? investor.subscriptions().openingTotals(terms.terms().yearStart())
                : from.totals(),
            cursor,
            from == null ? Long.MIN_VALUE : from.countedUpTo());
    Projection abandoned = unfinished.get(investor);
    if (abandoned == null) {
      return new Projection(replay, terms, account, dueSince, restoring);
    }
    replay.inheritChanges(abandoned.replay());
    return new Projection(replay, terms, account, abandoned.dueSince(), restoring);
  }

  private void run(Investor investor, Projection projection, WorkBudget budget) {
    investor.startProjection();
    JournalReplay replay = projection.replay();
    budget.spend(1L + replay.positionCount());
    if (replay.advance(budget)
        && (projection.restoring() || budget.left() >= costToFinish(replay))) {
      unfinished.remove(investor);
      finish(investor, projection, budget);
    } else {
      pause(investor, projection);
    }
  }

  private void pause(Investor investor, Projection projection) {
    unfinished.put(investor, projection);
    investor.setReplaying(!projection.restoring() || projection.replay().hasChanges());
  }

  private static long costToFinish(JournalReplay replay) {
    return WorkBudget.HOLDING * (replay.positionCount() + replay.lotCount());
  }

  private void finish(Investor investor, Projection projection, WorkBudget budget) {
    JournalReplay replay = projection.replay();
    budget.spend(costToFinish(replay));
    ActiveSubscription before = investor.active();
    ActiveSubscription after = result(investor, projection);
    if (before != null) {
      lackingCostBasis(before.market()).remove(investor);
    }
    if (investor.opening().ledger().lacksBasis()) {
      lackingCostBasis(after.market()).add(investor);
    }
    InvestorVersions old = investor.versions();
    InvestorVersions versions =
        projection.restoring() && !replay.hasChanges() ? old : old.after(before, after, replay);
    boolean changed = !versions.equals(old);
    // An account that release 1 stored is published again, to show its totals.
    boolean publish = changed || investor.year() == InvestorState.NO_YEAR;
    investor.activate(after, versions, pending.lastNumber());
    if (changed) {
      listener.changed(investor, projection.dueSince());
    }
    if (publish && after.subscription() != null) {
      output.account(investor.id(), after.view(versions));
    }
  }

  private ActiveSubscription result(Investor investor, Projection projection) {
    Subscription terms = projection.terms().terms();
    Ledger ledger = projection.replay().ledger();
    RunningTotals totals = projection.replay().totals();
    long openedAt = requireNonNull(projection.account().opening()).asOf();
    long countedUpTo = projection.replay().countedUpTo();
    long asOf = Math.max(openedAt, Math.max(investor.expiredUpTo(), countedUpTo) + 1);
    int year = earliestYear(investor, projection);
    Ledger adjusted = ledger.adjustedFor(markets::splits);
    asOf = adjusted.asOf(Math.max(asOf, totals.earliestAsOf()));
    year = Math.max(year, totals.yearAt(asOf));
    Subscription subscription = null;
    String fault = null;
    try {
      subscription = ActiveSubscription.combine(terms, adjusted, asOf, totals, year);
    } catch (InvalidInputException outOfRange) {
      fault = ActiveSubscription.fault(outOfRange, adjusted);
      output.failed(investor.id(), outOfRange);
    }
    return new ActiveSubscription(
        terms,
        projection.terms().link(),
        projection.terms().number(),
        projection.account().number(),
        market(projection.terms()),
        ledger,
        totals,
        year,
        openedAt,
        countedUpTo,
        subscription,
        fault);
  }

  /**
   * The year of the market's prices. An account that is restored unchanged stays in the year that
   * was published, so that a new year is still seen as a change.
   */
  private int earliestYear(Investor investor, Projection projection) {
    JournalReplay replay = projection.replay();
    return projection.restoring()
            && !replay.hasChanges()
            && investor.year() != InvestorState.NO_YEAR
        ? investor.year()
        : replay.totals().yearAt(market(projection.terms()).newestPriceAt());
  }
}
