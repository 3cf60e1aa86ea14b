package io.rebalancer.book;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Account;
import io.rebalancer.model.InvalidInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All the investors of a book, and what each event does to their terms and accounts. */
final class Investors {
  private static final long MOST_AHEAD_MILLIS = Duration.ofHours(1).toMillis();

  private final Map<String, Investor> byId = new LinkedHashMap<>();
  private final Markets markets;
  private final Admission admission;
  private final Bookkeeper bookkeeper;
  private final BookOutput output;

  Investors(Markets markets, Bookkeeper bookkeeper, BookOutput output) {
    this.markets = markets;
    this.bookkeeper = bookkeeper;
    this.output = output;
    admission = new Admission(markets, output);
  }

  Investor get(String id) {
    return byId.computeIfAbsent(id, key -> new Investor(key, new Journal(output, markets)));
  }

  Collection<Investor> all() {
    return byId.values();
  }

  void subscribe(SubscriptionUpdate update, Origin origin, long now) {
    Investor investor = get(update.investorId());
    if (update.timestamp() < investor.unsubscribedAt) {
      return;
    }
    Submission submission;
    try {
      submission =
          new Submission(
              investor.arrivals + 1,
              update.timestamp(),
              update.subscription().toBuilder().account(null).build(),
              opening(update, investor, now),
              origin,
              Submission.Verdict.UNCHECKED);
      output.requireRoom(investor.stateWith(submission));
    } catch (InvalidInputException refusal) {
      admission.reject(origin, requireNonNull(refusal.getMessage()));
      return;
    }
    investor.arrivals++;
    investor.submissions.add(submission);
    admission.review(
        investor, each -> each.opening() == null && each.timestamp() > update.timestamp());
    bookkeeper.update(investor, origin);
  }

  private static @Nullable Opening opening(SubscriptionUpdate update, Investor investor, long now) {
    Account account = update.subscription().account();
    if (account == null) {
      return null;
    }
    Instant given =
        Objects.requireNonNullElse(account.asOf(), Instant.ofEpochMilli(update.timestamp()));
    if (account.asOf() != null && given.isAfter(Instant.ofEpochMilli(now + MOST_AHEAD_MILLIS))) {
      throw new InvalidInputException(
          "accountAsOf", "is " + given + ", but may be at most an hour ahead of the clock");
    }
    long asOf = given.toEpochMilli();
    if (asOf <= investor.forgottenUpTo) {
      throw new InvalidInputException(
          "accountAsOf",
          "is "
              + given
              + ", but must be after "
              + Sentences.time(investor.forgottenUpTo)
              + ": the activity up to then is no longer remembered, so it cannot be applied again");
    }
    return new Opening(Ledger.of(account, asOf), asOf, List.of());
  }

  void unsubscribe(Unsubscription end, Origin origin) {
    Investor investor = get(end.investorId());
    investor.unsubscribedAt = Math.max(investor.unsubscribedAt, end.timestamp());
    investor.submissions.removeUpTo(end.timestamp());
    admission.review(
        investor,
        each -> each.opening() == null && investor.submissions.accountBefore(each) == null);
    bookkeeper.update(investor, origin);
  }

  void record(Activity activity, Origin origin, long now) {
    Investor investor = get(activity.investorId());
    JournalEntry entry =
        new JournalEntry(
            investor.arrivals + 1, activity, origin, now, JournalEntry.Standing.WAITING);
    if (investor.journal.add(entry)) {
      investor.arrivals++;
      bookkeeper.append(investor, entry);
    }
  }

  void marketChanged(MarketUpdate update, Origin origin) {
    String marketId = update.market().marketId();
    for (Investor investor : byId.values()) {
      if (investor.submissions.mention(marketId)) {
        InvestorState before = investor.state();
        admission.review(
            investor,
            each ->
                each.terms().marketId().equals(marketId) && each.timestamp() >= update.timestamp());
        bookkeeper.updateIfChanged(investor, before, origin);
        admission.reportMisfit(investor, marketId);
      }
    }
  }

  void split(String symbol, Split split, Origin origin) {
    for (Investor investor : byId.values()) {
      Answer scaled = investor.answer.after(symbol, split);
      if (!scaled.equals(investor.answer)) {
        investor.answer = scaled;
        output.store(scaled.key(), scaled);
      }
      InvestorState before = investor.state();
      investor.submissions.updateOpenings(opening -> opening.after(symbol, split));
      Investor.InForce now = investor.inForce;
      if (!investor.state().equals(before)
          || (now != null && now.ledger().stake(symbol) != null)
          || investor.journal.hasFill(symbol, any -> true)) {
        bookkeeper.updateIfChanged(investor, before, origin);
      }
    }
  }

  /** Moves the activity that came before a time out of the journals and into the openings. */
  void forget(long before) {
    for (Investor investor : byId.values()) {
      List<JournalEntry> old = investor.journal.forget(before);
      if (!old.isEmpty() && investor.inForce != null) {
        for (JournalEntry entry : old) {
          investor.submissions.updateOpenings(opening -> opening.absorb(entry, markets::splits));
          if (entry.standing().counts()) {
            investor.forgottenUpTo = Math.max(investor.forgottenUpTo, entry.activity().timestamp());
          }
        }
        bookkeeper.store(investor);
      }
    }
    byId.values().removeIf(investor -> investor.isStranger() && investor.journal.isEmpty());
  }
}
