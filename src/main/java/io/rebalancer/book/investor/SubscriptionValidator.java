package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.SubscriptionVersion.ValidationStatus;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.LedgerPosition;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether subscriptions fit their markets, whichever came first. */
public final class SubscriptionValidator {
  private final MarketRegistry markets;
  private final BookOutput output;

  public SubscriptionValidator(MarketRegistry markets, BookOutput output) {
    this.markets = markets;
    this.output = output;
  }

  /**
   * Judges the unchecked submissions, and again those that overtook an event which bears on them.
   * So the outcome is that of the order in which they were sent.
   */
  public void review(Investor investor, Predicate<SubscriptionVersion> overtook) {
    review(investor, overtook, this::market);
  }

  /** The same, where each is to be judged by a market that may have been replaced since. */
  public void review(
      Investor investor,
      Predicate<SubscriptionVersion> overtook,
      Function<SubscriptionVersion, @Nullable Market> market) {
    investor.submissions.update(
        each ->
            each.validation() == ValidationStatus.UNCHECKED || overtook.test(each)
                ? judge(investor, each, market.apply(each))
                : each);
    investor.submissions.prune();
  }

  /**
   * Reports terms in force that a later market has left behind. They stay, and the investor waits:
   * to trade on older terms that the investor has since replaced would be worse than not to trade.
   */
  public void reportMisfit(Investor investor, String marketId) {
    SubscriptionVersion terms = investor.submissions.terms();
    if (terms != null && terms.terms().marketId().equals(marketId)) {
      String objection = objection(investor, terms, market(terms));
      if (objection != null) {
        reject(terms.origin(), objection);
      }
    }
  }

  public void reject(SourceRecord origin, String reason) {
    output.rejected(origin, "subscription: " + reason);
  }

  /** Whether a submission was left unchecked for a replay that has ended since. */
  public boolean canReview(Investor investor) {
    return !investor.replaying
        && investor.submissions.any(
            each -> each.validation() == ValidationStatus.UNCHECKED && market(each) != null);
  }

  private SubscriptionVersion judge(
      Investor investor, SubscriptionVersion submission, @Nullable Market market) {
    Investor.InForce now = investor.inForce;
    boolean keepsAccount =
        submission.opening() == null || (now != null && now.accountNumber() == submission.number());
    if (investor.replaying && keepsAccount && market != null) {
      // What the investor holds is not known yet.
      return submission.with(ValidationStatus.UNCHECKED);
    }
    String objection = objection(investor, submission, market);
    if (objection == null) {
      return submission.with(
          market == null ? ValidationStatus.UNCHECKED : ValidationStatus.ACCEPTED);
    }
    if (submission.validation() != ValidationStatus.REFUSED) {
      reject(submission.origin(), objection);
    }
    return submission.with(ValidationStatus.REFUSED);
  }

  public @Nullable Market market(SubscriptionVersion submission) {
    LiveMarket board = markets.find(submission.terms().marketId());
    return board == null ? null : board.market();
  }

  private @Nullable String objection(
      Investor investor, SubscriptionVersion submission, @Nullable Market market) {
    SubscriptionVersion source =
        submission.opening() != null ? submission : investor.submissions.accountBefore(submission);
    if (source == null) {
      return "cash is missing, but investor " + investor.id + " has no account to keep";
    }

    if (market != null) {
      Account held =
          new Account(
              0,
              heldSymbols(investor, source).map(symbol -> new Holding(symbol, 0, null)).toList(),
              null);
      try {
        submission.terms().toBuilder().account(held).build().requireFits(market);
      } catch (InvalidInputException misfit) {
        return misfit.getMessage();
      }
    }
    return null;
  }

  /** A provisional fill of an unknown symbol is the fill's fault, not the subscription's. */
  private static Stream<String> heldSymbols(Investor investor, SubscriptionVersion source) {
    Ledger opening = requireNonNull(source.opening()).ledger();
    Investor.InForce now = investor.inForce;
    if (now == null || now.accountNumber() != source.number()) {
      return opening.stakes().stream().map(LedgerPosition::symbol);
    }
    Set<String> booked = investor.journal.symbols(JournalEntry.EntryStatus.BOOKED::equals);
    return now.ledger().stakes().stream()
        .map(LedgerPosition::symbol)
        .filter(symbol -> opening.stake(symbol) != null || booked.contains(symbol));
  }
}
