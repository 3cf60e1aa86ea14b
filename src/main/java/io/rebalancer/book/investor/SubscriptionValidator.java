package io.rebalancer.book.investor;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.RejectionSink;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.investor.SubscriptionVersion.ValidationStatus;
import io.rebalancer.book.ledger.Cutoff;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.book.ledger.Ledger;
import io.rebalancer.book.ledger.LedgerPosition;
import io.rebalancer.book.ledger.LossSales;
import io.rebalancer.book.ledger.OpeningBalance;
import io.rebalancer.book.ledger.Reserve;
import io.rebalancer.book.ledger.YearTotals;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.MarketRegistry;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.YearToDate;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks subscriptions against their accounts, markets and models, in whichever order those arrive.
 */
final class SubscriptionValidator {
  private final MarketRegistry markets;
  private final ModelResolver models;
  private final RejectionSink rejections;
  private final TermsListener listener;

  SubscriptionValidator(
      MarketRegistry markets,
      ModelResolver models,
      RejectionSink rejections,
      TermsListener listener) {
    this.models = models;
    this.markets = markets;
    this.rejections = rejections;
    this.listener = listener;
  }

  /**
   * Returns the account that an update gives, or null if it keeps the present one.
   *
   * @throws InvalidInputException if the account's date is ahead of the clock, or so old that the
   *     activity since then cannot be replayed
   */
  static @Nullable OpeningBalance openingBalance(
      SubscriptionUpdate update, Investor investor, long now) {
    Account account = update.subscription().account();
    if (account == null && investor.isDamaged()) {
      throw new InvalidInputException(
          "cash",
          "is missing, but the stored account of investor " + investor.id() + " cannot be read");
    }
    if (account == null) {
      return null;
    }
    Instant given = account.asOf();
    if (given != null && given.isAfter(Instant.ofEpochMilli(now + ClockSkew.MAX_AHEAD_MILLIS))) {
      throw new InvalidInputException(
          "accountAsOf", "is " + given + ", but may be at most an hour ahead of the clock");
    }
    long asOf = given != null ? given.toEpochMilli() : update.timestamp();
    if (investor.isDamaged() && asOf < investor.damageFoundAt()) {
      throw new InvalidInputException(
          "accountAsOf",
          "is "
              + Messages.time(asOf)
              + ", but must be "
              + Messages.time(investor.damageFoundAt())
              + " or later: the stored activity up to then cannot be read, so it cannot be applied again");
    }
    if (asOf <= investor.expiredUpTo()) {
      throw new InvalidInputException(
          "accountAsOf",
          "is "
              + Messages.time(asOf)
              + ", but must be after "
              + Messages.time(investor.expiredUpTo())
              + ": the activity up to then is no longer remembered, so it cannot be applied again");
    }
    // A timestamp that is ahead of the clock says nothing about when the record was sent.
    long sentAt = given == null && asOf <= now ? asOf : Long.MIN_VALUE;
    return new OpeningBalance(
        Ledger.of(update.subscription(), asOf),
        asOf,
        List.of(),
        given != null,
        sentAt,
        update.subscription().washableLosses() != null);
  }

  /**
   * Returns the reserve, the year's totals and the loss sales that an update gives, or null if it
   * keeps them all. They have the date of its account, or else of its record.
   *
   * @throws InvalidInputException if the activity since then cannot be replayed
   */
  static @Nullable StatedTotals statedTotals(
      SubscriptionUpdate update, SubscriptionVersion version, Investor investor, long now) {
    Double reserve = update.subscription().reserve();
    YearToDate used = update.subscription().yearToDate();
    Map<String, LocalDate> lossSales = update.subscription().lossSales();
    if (reserve == null && used == null && lossSales == null) {
      return null;
    }
    // Nothing holds the investor until a date that is ahead, so the fills until then must count.
    long sentAt = Math.min(update.timestamp(), now);
    Cutoff cutoff =
        version.opening() != null ? version.opening().cutoff() : new Cutoff(sentAt, sentAt);
    if (cutoff.asOf() <= investor.expiredUpTo()) {
      throw new InvalidInputException(
          reserve != null ? "reserve" : used != null ? "yearToDate" : "lossSales",
          "is in a record of "
              + Messages.time(cutoff.asOf())
              + ", but the activity up to "
              + Messages.time(investor.expiredUpTo())
              + " is no longer remembered, so it cannot be applied again");
    }
    return new StatedTotals(
        version.number(),
        version.timestamp(),
        reserve == null ? null : new Reserve(BigDecimal.valueOf(reserve), cutoff),
        used == null ? null : YearTotals.of(used, cutoff),
        lossSales == null ? null : new LossSales(lossSales, cutoff));
  }

  /**
   * Validates the unchecked versions against the current markets.
   *
   * @param again selects checked versions to check again, because an event with an earlier
   *     timestamp has just arrived. The outcome is then that of the order of sending.
   */
  void validate(Investor investor, Predicate<SubscriptionVersion> again) {
    validate(investor, again, this::currentMarket);
  }

  /** The same, against the markets that a function gives, which may have been replaced since. */
  void validate(
      Investor investor,
      Predicate<SubscriptionVersion> again,
      Function<SubscriptionVersion, @Nullable Market> market) {
    investor
        .subscriptions()
        .update(
            each ->
                each.validation() == ValidationStatus.UNCHECKED || again.test(each)
                    ? reported(each, validated(investor, each, market.apply(each)))
                    : each);
    investor.subscriptions().prune();
    followModel(investor);
  }

  /** Gives the version in force the terms that its model has now. */
  void followModel(Investor investor) {
    models.refresh(investor);
  }

  /**
   * Reports terms in force that do not fit a new version of their market. They stay in force, and
   * the investor waits: to trade on older terms that were replaced would be worse than not to
   * trade.
   */
  void reportMismatch(Investor investor, String marketId) {
    SubscriptionVersion terms = investor.subscriptions().versionWithTerms();
    if (terms != null && terms.terms().marketId().equals(marketId)) {
      String error = findError(investor, terms, currentMarket(terms));
      if (error != null) {
        reject(terms.source(), error);
      }
    }
  }

  void reject(SourceRecord source, String reason) {
    rejections.rejected(source, "subscription: " + reason);
  }

  /** Returns true if a version was left unchecked during a replay that has now ended. */
  boolean hasDeferredValidation(Investor investor) {
    List<String> unchecked = investor.uncheckedMarkets();
    return !unchecked.isEmpty()
        && !investor.isReplaying()
        && unchecked.stream().anyMatch(marketId -> currentMarket(marketId) != null);
  }

  @Nullable Market currentMarket(SubscriptionVersion version) {
    return currentMarket(version.terms().marketId());
  }

  private @Nullable Market currentMarket(String marketId) {
    LiveMarket live = markets.find(marketId);
    return live == null ? null : live.market();
  }

  private SubscriptionVersion reported(SubscriptionVersion before, SubscriptionVersion after) {
    if (after.validation() != before.validation()) {
      listener.termsChecked(after);
    }
    return after;
  }

  private SubscriptionVersion validated(
      Investor investor, SubscriptionVersion version, @Nullable Market market) {
    ActiveSubscription active = investor.active();
    boolean keepsAccount =
        version.opening() == null || (active != null && active.accountNumber() == version.number());
    if (investor.isReplaying() && keepsAccount && market != null) {
      // The holdings are not known until the replay ends.
      return version.with(ValidationStatus.UNCHECKED);
    }
    String error = findError(investor, version, market);
    if (error == null) {
      return version.with(market == null ? ValidationStatus.UNCHECKED : ValidationStatus.ACCEPTED);
    }
    if (!version.isRefused()) {
      reject(version.source(), error);
    }
    return version.with(ValidationStatus.REFUSED);
  }

  private @Nullable String findError(
      Investor investor, SubscriptionVersion version, @Nullable Market market) {
    SubscriptionVersion account =
        version.opening() != null ? version : investor.subscriptions().accountBefore(version);
    if (account == null && !investor.subscriptions().followsDroppedAccount(version)) {
      return "cash is missing, but investor " + investor.id() + " has no account to keep";
    }
    // A follower is not refused for its market, since its model may yet make it fit. It waits.
    if (market != null && version.link() == null) {
      Stream<String> symbols = account == null ? Stream.empty() : heldSymbols(investor, account);
      Account held =
          new Account(0, symbols.map(symbol -> new Holding(symbol, 0, null)).toList(), null);
      try {
        version.terms().toBuilder().account(held).build().requireFits(market);
      } catch (InvalidInputException mismatch) {
        return mismatch.getMessage();
      }
    }
    return null;
  }

  /**
   * Leaves out what only provisional fills have bought. If the market lacks such a symbol, it is
   * the fill that is refused, not the subscription.
   */
  private static Stream<String> heldSymbols(Investor investor, SubscriptionVersion account) {
    Ledger opening = requireNonNull(account.opening()).ledger();
    ActiveSubscription active = investor.active();
    if (active == null || active.accountNumber() != account.number()) {
      return opening.positions().stream().map(LedgerPosition::symbol);
    }
    Set<String> booked = investor.journal().symbols(EntryStatus.BOOKED::equals);
    return active.ledger().positions().stream()
        .map(LedgerPosition::symbol)
        .filter(symbol -> opening.position(symbol) != null || booked.contains(symbol));
  }
}
