package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.ledger.Journal;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.book.schedule.SolveTimeBudget;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a book knows of one investor. */
public final class Investor {
  public final String id;
  public final SubscriptionHistory submissions = new SubscriptionHistory();
  public final Journal journal;
  public long arrivals;
  public long unsubscribedAt = Long.MIN_VALUE;
  public long forgottenUpTo = Long.MIN_VALUE;
  public InvestorVersions progress = InvestorVersions.START;

  /** The number of the last {@link MarketChange} that has been applied to this investor. */
  public long reviewedUpTo;

  /** Whether a replay of the journal is unfinished, so that {@link #inForce} is out of date. */
  public boolean replaying;

  /** The keys of stored values that cannot be read. While there are any, the account is unknown. */
  public List<String> damagedKeys = List.of();

  public long damageFoundAt;

  public DecisionState answer;

  /** Follows from the submissions and the journal. Null while no subscription is in force. */
  public @Nullable InForce inForce;

  /** The {@linkplain PriceSnapshot#situation situation} that was last answered, if it is known. */
  public long situation = -1;

  public final SolveTimeBudget quickTime = new SolveTimeBudget();

  /**
   * The terms and the account that count now.
   *
   * @param termsNumber of the submission that gave the terms
   * @param accountNumber of the one that gave the account
   * @param ledger after the last entry of the journal
   * @param openedAt activity dated before this is skipped
   * @param countedUpTo the date of the newest entry in the ledger
   * @param subscription the terms with that ledger after every split, or null where a split has
   *     taken it out of the model's range
   */
  public record InForce(
      Subscription terms,
      long termsNumber,
      long accountNumber,
      LiveMarket board,
      Ledger ledger,
      long openedAt,
      long countedUpTo,
      @Nullable Subscription subscription) {}

  public Investor(String id, Journal journal) {
    this.id = id;
    this.journal = journal;
    answer = DecisionState.none(id, 0);
  }

  public void restore(InvestorState state) {
    state.submissions().forEach(submissions::add);
    arrivals = Math.max(arrivals, state.arrivals());
    unsubscribedAt = state.unsubscribedAt();
    forgottenUpTo = state.forgottenUpTo();
    progress = state.progress();
    reviewedUpTo = state.reviewedUpTo();
    replaying = state.replaying();
  }

  public void restore(JournalEntry entry) {
    journal.restore(entry);
    arrivals = Math.max(arrivals, entry.number());
  }

  public boolean isDamaged() {
    return !damagedKeys.isEmpty();
  }

  /** Whether nothing but activity has named it, so that nothing need stay once that expires. */
  public boolean isStranger() {
    return submissions.isEmpty() && unsubscribedAt == Long.MIN_VALUE && !isDamaged();
  }

  public InvestorState state() {
    return state(submissions.list());
  }

  public InvestorState stateWith(SubscriptionVersion more) {
    return state(Stream.concat(submissions.list().stream(), Stream.of(more)).toList());
  }

  private InvestorState state(List<SubscriptionVersion> kept) {
    return new InvestorState(
        id, kept, arrivals, unsubscribedAt, forgottenUpTo, progress, reviewedUpTo, replaying);
  }

  /** Only for an investor with a subscription in force. */
  public LiveMarket board() {
    return requireNonNull(inForce).board();
  }

  /** Whether neither the account, the terms nor the market have changed since the last answer. */
  public boolean isAnswered() {
    return answer.investorRevision() == progress.revision()
        && answer.marketRevision() == board().revision();
  }
}
