package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a book knows of one investor. */
final class Investor {
  final String id;
  final Submissions submissions = new Submissions();
  final Journal journal;
  long arrivals;
  long unsubscribedAt = Long.MIN_VALUE;
  long forgottenUpTo = Long.MIN_VALUE;
  Progress progress = Progress.START;

  /** The number of the last {@link MarketChange} that has been applied to this investor. */
  long reviewedUpTo;

  /** Whether a replay of the journal is unfinished, so that {@link #inForce} is out of date. */
  boolean replaying;

  /** The keys of stored values that cannot be read. While there are any, the account is unknown. */
  List<String> damagedKeys = List.of();

  long damageFoundAt;

  Answer answer;

  /** Follows from the submissions and the journal. Null while no subscription is in force. */
  @Nullable InForce inForce;

  /** The {@linkplain PriceSheet#situation situation} that was last answered, if it is known. */
  long situation = -1;

  final QuickTime quickTime = new QuickTime();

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
  record InForce(
      Subscription terms,
      long termsNumber,
      long accountNumber,
      Board board,
      Ledger ledger,
      long openedAt,
      long countedUpTo,
      @Nullable Subscription subscription) {}

  Investor(String id, Journal journal) {
    this.id = id;
    this.journal = journal;
    answer = Answer.none(id, 0);
  }

  void restore(InvestorState state) {
    state.submissions().forEach(submissions::add);
    arrivals = Math.max(arrivals, state.arrivals());
    unsubscribedAt = state.unsubscribedAt();
    forgottenUpTo = state.forgottenUpTo();
    progress = state.progress();
    reviewedUpTo = state.reviewedUpTo();
    replaying = state.replaying();
  }

  void restore(JournalEntry entry) {
    journal.restore(entry);
    arrivals = Math.max(arrivals, entry.number());
  }

  boolean isDamaged() {
    return !damagedKeys.isEmpty();
  }

  /** Whether nothing but activity has named it, so that nothing need stay once that expires. */
  boolean isStranger() {
    return submissions.isEmpty() && unsubscribedAt == Long.MIN_VALUE && !isDamaged();
  }

  InvestorState state() {
    return state(submissions.list());
  }

  InvestorState stateWith(Submission more) {
    return state(Stream.concat(submissions.list().stream(), Stream.of(more)).toList());
  }

  private InvestorState state(List<Submission> kept) {
    return new InvestorState(
        id, kept, arrivals, unsubscribedAt, forgottenUpTo, progress, reviewedUpTo, replaying);
  }

  /** Only for an investor with a subscription in force. */
  Board board() {
    return requireNonNull(inForce).board();
  }

  /** Whether neither the account, the terms nor the market have changed since the last answer. */
  boolean isAnswered() {
    return answer.investorRevision() == progress.revision()
        && answer.marketRevision() == board().revision();
  }
}
