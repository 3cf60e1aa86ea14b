package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.investor.Investor.InForce;
import io.rebalancer.book.ledger.Journal.Position;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalReplay;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.book.ledger.WorkBudget;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.book.schedule.DueQueue;
import io.rebalancer.model.Account;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Works out an investor's account from submissions, journal and splits, and tells who must know.
 *
 * <p>A replay that its budget does not cover is left unfinished, and {@link #resume} goes on with
 * it. Until then the investor gets no answer, and further activity joins the same replay.
 */
public final class AccountProjector {
  /**
   * A replay, with what it needs at its end.
   *
   * @param restoring whether it only finds again an account that consumers know
   */
  private record Work(
      JournalReplay replay,
      SubscriptionVersion terms,
      SubscriptionVersion source,
      long dueSince,
      boolean restoring) {}

  private final Map<Investor, Work> unfinished = new LinkedHashMap<>();
  private final MarketRegistry markets;
  private final DueQueue agenda;
  private final BookOutput output;

  public AccountProjector(MarketRegistry markets, DueQueue agenda, BookOutput output) {
    this.markets = markets;
    this.agenda = agenda;
    this.output = output;
  }

  /**
   * Finds the account of a restored investor.
   *
   * @param recount whether it may differ from the last one that was shown
   */
  public void restore(Investor investor, boolean recount, WorkBudget budget) {
    InvestorState before = investor.state();
    Work work = fromOpening(investor, -1, true);
    if (work != null) {
      if (recount) {
        work.replay().recount();
      }
      run(investor, work, budget);
      storeIfChanged(investor, before, budget);
    }
  }

  /**
   * Works the account out again from its opening.
   *
   * @param before the investor as last stored
   */
  public void update(Investor investor, InvestorState before, long dueSince, WorkBudget budget) {
    fixBases(investor);
    Work work = fromOpening(investor, dueSince, false);
    if (work != null) {
      run(investor, work, budget);
    } else {
      end(investor);
    }
    storeIfChanged(investor, before, budget);
  }

  /** Books a new entry of the journal. One that is dated last needs no replay of the others. */
  public void append(Investor investor, JournalEntry entry, WorkBudget budget) {
    long dueSince = entry.origin().timestamp();
    Work open = unfinished.get(investor);
    if (open != null) {
      if (open.replay().hasPassed(entry)) {
        unfinished.put(investor, requireNonNull(fromOpening(investor, dueSince, false)));
      }
      return;
    }
    InForce inForce = investor.inForce;
    if (inForce != null) {
      InvestorState before = investor.state();
      Position position = investor.journal.beforeLast(entry);
      Work work =
          position == null
              ? fromOpening(investor, dueSince, false)
              : start(investor, inForce, position, dueSince, false);
      run(investor, requireNonNull(work), budget);
      storeIfChanged(investor, before, budget);
    }
  }

  /** The investor whose replay has waited longest, if any is unfinished. */
  public @Nullable Investor nextUnfinished() {
    return unfinished.isEmpty() ? null : unfinished.keySet().iterator().next();
  }

  /** Goes on with an unfinished replay, and then puts it last. */
  public void resume(Investor investor, WorkBudget budget) {
    Work work = unfinished.remove(investor);
    if (work == null) {
      return;
    }
    InvestorState before = investor.state();
    if (work.replay().advance(budget)) {
      finish(investor, work, budget);
    } else {
      pause(investor, work);
    }
    storeIfChanged(investor, before, budget);
  }

  /** Whether a cost basis that was left out has a first price by now. */
  public boolean canFixBasis(Investor investor) {
    InForce inForce = investor.inForce;
    if (inForce == null || investor.replaying || !inForce.board().unpriced.contains(investor)) {
      return false;
    }
    PriceSnapshot sheet = inForce.board().sheet();
    return sheet != null
        && inForce.ledger().stakes().stream()
            .anyMatch(stake -> stake.basis() == null && sheet.price(stake.symbol()) != null);
  }

  public void store(Investor investor, WorkBudget budget) {
    InvestorState state = investor.state();
    output.store(state.key(), state);
    budget.spend(WorkBudget.WRITE * (1L + state.submissions().size()));
  }

  private void storeIfChanged(Investor investor, InvestorState before, WorkBudget budget) {
    if (!investor.state().equals(before)) {
      store(investor, budget);
    }
  }

  private void fixBases(Investor investor) {
    SubscriptionVersion terms = investor.submissions.terms();
    SubscriptionVersion source = investor.submissions.account();
    if (terms == null || source == null) {
      return;
    }
    OpeningBalance opening = requireNonNull(source.opening());
    PriceSnapshot sheet = opening.ledger().lacksBasis() ? board(terms).sheet() : null;
    if (sheet != null) {
      OpeningBalance priced = opening.priced(sheet, markets::splits);
      investor.submissions.update(
          each -> each.number() == source.number() ? each.with(priced) : each);
    }
  }

  private LiveMarket board(SubscriptionVersion terms) {
    return markets.board(terms.terms().marketId());
  }

  private @Nullable Work fromOpening(Investor investor, long dueSince, boolean restoring) {
    return start(investor, null, Position.START, dueSince, restoring);
  }

  /**
   * Returns null if there is no account.
   *
   * @param from the account up to the position, or null to start from the opening
   */
  private @Nullable Work start(
      Investor investor,
      @Nullable InForce from,
      Position position,
      long dueSince,
      boolean restoring) {
    SubscriptionVersion terms = investor.submissions.terms();
    SubscriptionVersion source = investor.submissions.account();
    if (terms == null || source == null || investor.isDamaged()) {
      return null;
    }
    OpeningBalance opening = requireNonNull(source.opening());
    JournalReplay replay =
        new JournalReplay(
            investor,
            opening,
            markets,
            board(terms).market(),
            from == null ? opening.ledger() : from.ledger(),
            position,
            from == null ? Long.MIN_VALUE : from.countedUpTo());
    Work earlier = unfinished.get(investor);
    if (earlier == null) {
      return new Work(replay, terms, source, dueSince, restoring);
    }
    replay.follow(earlier.replay());
    return new Work(replay, terms, source, earlier.dueSince(), restoring);
  }

  private void run(Investor investor, Work work, WorkBudget budget) {
    JournalReplay replay = work.replay();
    budget.spend(1L + replay.ledger().size());
    if (replay.advance(budget) && (work.restoring() || budget.left() >= cost(replay))) {
      unfinished.remove(investor);
      finish(investor, work, budget);
    } else {
      pause(investor, work);
    }
  }

  private void pause(Investor investor, Work work) {
    unfinished.put(investor, work);
    investor.replaying = !work.restoring() || work.replay().foundNews();
  }

  private static long cost(JournalReplay replay) {
    return (long) WorkBudget.HOLDING * replay.ledger().size();
  }

  private void finish(Investor investor, Work work, WorkBudget budget) {
    budget.spend(cost(work.replay()));
    InForce before = investor.inForce;
    InForce after = inForce(investor, work);
    if (before != null) {
      before.board().unpriced.remove(investor);
    }
    if (after.ledger().lacksBasis()) {
      after.board().unpriced.add(investor);
    }
    investor.replaying = false;
    investor.inForce = after;
    if (work.restoring() && !work.replay().foundNews()) {
      return;
    }
    InvestorVersions progress = progress(investor.progress, before, after, work.replay());
    if (progress.equals(investor.progress)) {
      return;
    }
    investor.progress = progress;
    if (before != null) {
      before.board().answered.remove(investor);
    }
    agenda.add(investor, work.dueSince());
    if (after.subscription() != null) {
      output.account(
          investor.id,
          new AccountView(
              after.subscription(), progress.accountVersion(), progress.lastActivityId()));
    }
  }

  private InForce inForce(Investor investor, Work work) {
    Subscription terms = work.terms().terms();
    Ledger ledger = work.replay().ledger().toLedger();
    long openedAt = requireNonNull(work.source().opening()).asOf();
    long countedUpTo = work.replay().countedUpTo();
    long asOf = Math.max(openedAt, Math.max(investor.forgottenUpTo, countedUpTo) + 1);
    Subscription subscription = null;
    try {
      subscription = terms.toBuilder().account(ledger.account(asOf, markets::splits)).build();
    } catch (InvalidInputException outOfRange) {
      output.failed(investor.id, outOfRange);
    }
    return new InForce(
        terms,
        work.terms().number(),
        work.source().number(),
        board(work.terms()),
        ledger,
        openedAt,
        countedUpTo,
        subscription);
  }

  private static InvestorVersions progress(
      InvestorVersions from, @Nullable InForce before, InForce after, JournalReplay replay) {
    List<JournalEntry> booked = replay.booked();
    InvestorVersions progress = from;
    if (before == null) {
      progress = progress.next(true, true);
    } else {
      boolean replaced = before.accountNumber() != after.accountNumber();
      boolean moved = !contents(before).equals(contents(after));
      if (replaced || before.termsNumber() != after.termsNumber() || (moved && booked.isEmpty())) {
        boolean newTerms = !before.terms().equals(after.terms()) || (replaced && moved);
        progress = progress.next(newTerms, replaced || moved);
      }
    }
    for (JournalEntry entry : booked) {
      progress = progress.after(entry);
    }
    String lastId = replay.lastId();
    return lastId == null ? progress : progress.upTo(lastId);
  }

  /** The cash and holdings, whatever their date. */
  private static List<?> contents(InForce state) {
    Account account = state.subscription() == null ? null : state.subscription().account();
    return account == null ? List.of() : List.of(account.cash(), account.holdings());
  }

  private void end(Investor investor) {
    unfinished.remove(investor);
    investor.replaying = false;
    if (investor.inForce != null) {
      agenda.remove(investor);
      investor.board().unpriced.remove(investor);
      investor.inForce = null;
      withdraw(investor);
    }
  }

  /** Tells consumers that the investor's account and last allocation are void. */
  public void withdraw(Investor investor) {
    investor.forgottenUpTo = Long.MIN_VALUE;
    investor.progress = investor.progress.ended();
    investor.answer = DecisionState.none(investor.id, investor.answer.sequence());
    output.store(investor.answer.key(), investor.answer);
    output.account(investor.id, null);
    output.unsubscribed(investor.id);
  }
}
