package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.Investor.InForce;
import io.rebalancer.model.Account;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Subscription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out an investor's account from submissions, journal and splits, and tells who must know.
 */
final class Bookkeeper {
  private record Derived(InForce inForce, Journal.Replay replay) {}

  private final Markets markets;
  private final Agenda agenda;
  private final BookOutput output;

  Bookkeeper(Markets markets, Agenda agenda, BookOutput output) {
    this.markets = markets;
    this.agenda = agenda;
    this.output = output;
  }

  void restore(Investor investor) {
    Derived derived = derive(investor, false);
    investor.inForce = derived == null ? null : derived.inForce();
    if (investor.inForce != null && investor.inForce.ledger().lacksBasis()) {
      investor.board().unpriced.add(investor);
    }
  }

  void update(Investor investor, Origin cause) {
    refresh(investor, false, cause);
    store(investor);
  }

  /** For an event that may leave the investor as it was, and then must not cost a write. */
  void updateIfChanged(Investor investor, InvestorState before, Origin cause) {
    refresh(investor, false, cause);
    if (!investor.state().equals(before)) {
      store(investor);
    }
  }

  /** For a new entry of the journal. One that is dated last needs no replay of the others. */
  void append(Investor investor, JournalEntry entry) {
    refresh(investor, investor.journal.endsWith(entry), entry.origin());
    if (!investor.isStranger()) {
      store(investor);
    }
  }

  /** Fixes the cost bases that were left out, for those that now have a first price. */
  void fixBases(Board board, Origin cause) {
    PriceSheet sheet = board.unpriced.isEmpty() ? null : board.sheet();
    if (sheet == null) {
      return;
    }
    for (Investor investor : List.copyOf(board.unpriced)) {
      if (requireNonNull(investor.inForce).ledger().stakes().stream()
          .anyMatch(stake -> stake.basis() == null && sheet.price(stake.symbol()) != null)) {
        update(investor, cause);
      }
    }
  }

  void store(Investor investor) {
    InvestorState state = investor.state();
    output.store(state.key(), state);
  }

  private void refresh(Investor investor, boolean lastOnly, Origin cause) {
    InForce before = investor.inForce;
    Derived derived = derive(investor, lastOnly);
    if (derived == null) {
      if (before != null) {
        end(investor);
      }
      return;
    }
    InForce after = derived.inForce();
    Progress progress = progress(investor.progress, before, after, derived.replay());
    if (progress.equals(investor.progress)) {
      investor.inForce = after;
      return;
    }
    if (before != null) {
      before.board().answered.remove(investor);
      before.board().unpriced.remove(investor);
    }
    investor.inForce = after;
    investor.progress = progress;
    if (after.ledger().lacksBasis()) {
      after.board().unpriced.add(investor);
    }
    agenda.add(investor, cause.timestamp());
    if (after.subscription() != null) {
      output.account(
          investor.id,
          new AccountView(
              after.subscription(), progress.accountVersion(), progress.lastActivityId()));
    }
  }

  private static Progress progress(
      Progress from, @Nullable InForce before, InForce after, Journal.Replay replay) {
    List<JournalEntry> booked = replay.booked();
    Progress progress = from;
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
    return replay.lastId() == null ? progress : progress.upTo(replay.lastId());
  }

  /** The cash and holdings, whatever their date. */
  private static List<?> contents(InForce state) {
    Account account = state.subscription() == null ? null : state.subscription().account();
    return account == null ? List.of() : List.of(account.cash(), account.holdings());
  }

  private void end(Investor investor) {
    agenda.remove(investor);
    investor.board().unpriced.remove(investor);
    investor.inForce = null;
    investor.forgottenUpTo = Long.MIN_VALUE;
    investor.progress = investor.progress.ended();
    investor.answer = Answer.none(investor.id, investor.answer.sequence());
    output.store(investor.answer.key(), investor.answer);
    output.account(investor.id, null);
    output.unsubscribed(investor.id);
  }

  private @Nullable Derived derive(Investor investor, boolean lastOnly) {
    Submission terms = investor.submissions.terms();
    Submission source = investor.submissions.account();
    if (terms == null || source == null) {
      return null;
    }
    Board board = markets.board(terms.terms().marketId());
    Opening opening = priced(investor, source, board);
    InForce before = investor.inForce;
    Journal.Replay replay =
        lastOnly && before != null
            ? investor.journal.replayLast(before.ledger(), opening, board.market())
            : investor.journal.replay(opening, board.market());
    long asOf =
        Math.max(
            opening.asOf(), Math.max(investor.forgottenUpTo, investor.journal.newestCounted()) + 1);
    Subscription subscription = null;
    try {
      subscription =
          terms.terms().toBuilder().account(replay.ledger().account(asOf, markets::splits)).build();
    } catch (InvalidInputException outOfRange) {
      output.failed(investor.id, outOfRange);
    }
    return new Derived(
        new InForce(
            terms.terms(), terms.number(), source.number(), board, replay.ledger(), subscription),
        replay);
  }

  private Opening priced(Investor investor, Submission source, Board board) {
    Opening opening = requireNonNull(source.opening());
    PriceSheet sheet = opening.ledger().lacksBasis() ? board.sheet() : null;
    if (sheet == null) {
      return opening;
    }
    Opening priced = opening.priced(sheet, markets::splits);
    investor.submissions.update(
        each -> each.number() == source.number() ? each.with(priced) : each);
    return priced;
  }
}
