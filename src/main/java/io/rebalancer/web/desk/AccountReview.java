package io.rebalancer.web.desk;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.order.OrderStanding;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Status;
import io.rebalancer.model.Unlisted;
import io.rebalancer.model.limit.YearlyLimit;
import io.rebalancer.web.desk.AccountDigest.DeskTerms;
import io.rebalancer.web.desk.AccountRow.Attention;
import io.rebalancer.web.desk.AllocationDigest.UnsentTrades;
import io.rebalancer.web.view.AllocationSummary;
import io.rebalancer.web.view.MarkToMarket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Values one account, and decides whether it needs a person or awaits an approval. */
final class AccountReview {
  /** The same age as in the alert RebalancerOrderOld. */
  private static final long OVERDUE_MILLIS = Duration.ofMinutes(15).toMillis();

  private static final int FAILED_BATCHES = 3;

  /** Only a fill resets the count, and an account that has nothing more to order never gets one. */
  private static final long FAILURES_MATTER_MILLIS = Duration.ofDays(1).toMillis();

  private final DeskEntry entry;
  private final @Nullable DeskMarket market;
  private final long now;
  private final List<Attention> found = new ArrayList<>();
  private double value = Double.NaN;
  private double drift = Double.NaN;
  private @Nullable UnsentTrades approvable;

  /**
   * Does the review.
   *
   * @param market null if it is missing
   * @param isComplete whether a model and all its parts are there
   */
  AccountReview(
      DeskEntry entry, @Nullable DeskMarket market, Predicate<String> isComplete, long now) {
    this.entry = entry;
    this.market = market;
    this.now = now;
    AccountDigest account = entry.account();
    if (market == null) {
      add(AttentionReason.MARKET_MISSING, "Its market, " + entry.marketId() + ", is missing.");
    }
    if (account != null) {
      checkModel(account.terms(), isComplete);
    }
    if (account != null && market != null) {
      checkHoldings(account, market);
    }
    checkStatus();
    checkOrders(entry.orders());
    if (account != null) {
      checkMoney(account);
    }
    if (account != null && market != null) {
      checkTrades(account, market);
    }
    found.sort(Comparator.comparing(Attention::reason));
  }

  AccountRow row() {
    AccountDigest account = entry.account();
    return new AccountRow(
        entry.investorId(),
        entry.marketId(),
        entry.modelId(),
        currency(),
        entry.status(),
        stage(),
        account != null && !account.terms().benchmark().isEmpty(),
        value,
        account == null ? Double.NaN : account.cash(),
        drift,
        List.copyOf(found));
  }

  /** Null unless an approval would turn the newest allocation into orders now. */
  @Nullable ApprovalRow approval() {
    if (approvable == null) {
      return null;
    }
    AllocationSummary summary = requireNonNull(entry.summary());
    return new ApprovalRow(
        entry.investorId(),
        summary.sequence(),
        entry.marketId(),
        entry.modelId(),
        currency(),
        summary.asOf(),
        approvable.benefit(),
        approvable.fees(),
        approvable.taxes(),
        approvable.gainsTax(),
        approvable.count(),
        approvable.turnover());
  }

  private TradingStage stage() {
    if (entry.orders().hasOpenOrders()) {
      return TradingStage.ORDERS_OPEN;
    }
    if (entry.allocation().hasTrades()) {
      return approvable == null ? TradingStage.TRADES_PROPOSED : TradingStage.TO_APPROVE;
    }
    return switch (entry.status()) {
      case OPTIMAL -> TradingStage.NO_TRADE_NEEDED;
      // A search that stopped early has not proved that no trade is needed.
      case FEASIBLE, HOLD -> TradingStage.HOLDING;
      case WAITING -> TradingStage.WAITING;
      case INFEASIBLE, UNKNOWN -> TradingStage.BLOCKED;
    };
  }

  private @Nullable String currency() {
    return market == null ? null : market.currency();
  }

  private void checkModel(DeskTerms terms, Predicate<String> isComplete) {
    if (terms.modelFault() != null) {
      add(
          isComplete.test(requireNonNull(terms.modelId()))
              ? AttentionReason.MODEL_MISFIT
              : AttentionReason.MODEL_MISSING,
          "It cannot follow " + terms.modelId() + ": " + terms.modelFault() + ".");
    }
  }

  private void checkHoldings(AccountDigest account, DeskMarket market) {
    MarkToMarket marked = market.mark(account);
    value = marked.value();
    drift = marked.drift();
    if (Double.isNaN(value)) {
      if (account.terms().unlisted() == Unlisted.WAIT) {
        addIfAny(
            AttentionReason.UNLISTED_HOLDING,
            "It holds ",
            market.unlisted(account.holdings()),
            ", which its market does not list.");
      }
      addIfAny(
          AttentionReason.PRICE_MISSING,
          "It holds ",
          market.unpriced(account.holdings()),
          ", for which a price or an exchange rate is missing.");
    }
    String halt = market.haltReason();
    if (halt != null) {
      add(AttentionReason.MARKET_HALTED, halt);
    }
    addIfAny(
        AttentionReason.PRICE_UNTRUSTED,
        "It holds ",
        market.untrusted(account.holdings()),
        ", for which the price or the exchange rate is stale or suspect.");
  }

  private void checkStatus() {
    String diagnosis = entry.allocation().diagnosis();
    Status status = entry.status();
    if (status == Status.INFEASIBLE) {
      add(
          AttentionReason.RULES_CONFLICT,
          requireNonNullElse(diagnosis, "No trades can keep all its rules."));
    } else if (status == Status.UNKNOWN) {
      add(
          AttentionReason.NO_ANSWER,
          requireNonNullElse(diagnosis, "The search found no answer in its time."));
    } else if (status == Status.WAITING && diagnosis != null && !isWaitExplained()) {
      checkWait(diagnosis);
    }
  }

  private boolean isWaitExplained() {
    return found.stream()
        .map(Attention::reason)
        .anyMatch(
            reason ->
                reason != AttentionReason.MARKET_HALTED
                    && reason != AttentionReason.PRICE_UNTRUSTED);
  }

  /**
   * What is left is a price of something that it may buy, or terms that the market cannot meet. Any
   * other wait is for a market or a model that has just come.
   */
  private void checkWait(String diagnosis) {
    if (RebalanceDecision.isAwaitingPrices(diagnosis)) {
      add(AttentionReason.PRICE_MISSING, diagnosis);
    } else if (RebalanceDecision.isAwaitingFit(diagnosis)) {
      add(
          entry.modelId() == null ? AttentionReason.TERMS_MISFIT : AttentionReason.MODEL_MISFIT,
          diagnosis);
    }
  }

  private void checkOrders(OrderStanding orders) {
    if (orders.hasOpenOrders() && now - orders.openSince() > OVERDUE_MILLIS) {
      add(
          AttentionReason.ORDERS_OVERDUE,
          "Its orders went out "
              + Messages.duration(now - orders.openSince())
              + " ago, and have not all ended. Ask the broker what became of them.");
    }
    if (orders.failedBatches() >= FAILED_BATCHES
        && now - orders.notBefore() < FAILURES_MATTER_MILLIS) {
      add(
          AttentionReason.ORDERS_UNFILLED,
          "Orders have ended unfilled in " + orders.failedBatches() + " batches in a row.");
    }
  }

  private void checkMoney(AccountDigest account) {
    if (account.cash() < 0) {
      add(AttentionReason.OVERDRAWN, "Its cash is overdrawn.");
    }
    List<YearlyLimit> usedUp = account.terms().usedUp();
    if (!usedUp.isEmpty() && account.isOfThisYear(now)) {
      addIfAny(
          AttentionReason.BUDGET_USED,
          "It has used up this year's budget for ",
          usedUp.stream().map(AccountReview::name).toList(),
          ".");
    }
  }

  private static String name(YearlyLimit budget) {
    return budget == YearlyLimit.REALISED_GAIN ? "realised gains" : budget.field();
  }

  /** Makes the checks that the book makes before trades become orders. */
  private void checkTrades(AccountDigest account, DeskMarket market) {
    UnsentTrades trades = entry.allocation().trades();
    // In each of these cases the book is about to publish another allocation.
    if (trades == null
        || trades.accountVersion() != account.accountVersion()
        || entry.orders().hasOpenOrders()
        || account.terms().modelFault() != null
        || market.haltReason() != null
        || !market.untrusted(trades.tradedPrices()).isEmpty()) {
      return;
    }
    if (trades.serviceFault() != null) {
      add(AttentionReason.ORDERS_WITHHELD, trades.serviceFault());
    }
    if (market.isPaused()) {
      add(AttentionReason.MARKET_PAUSED, "Its trades wait, since its market is paused.");
    } else if (!addIfAny(
            AttentionReason.PRICE_TOO_OLD,
            "Its trades wait for a newer price of ",
            market.tooOldForOrders(trades.tradedPrices()),
            ".")
        && account.terms().orders() == Policy.Orders.APPROVE
        && !trades.withheld()) {
      checkApproval(trades, market);
    }
  }

  /** The next price that moves brings fresh trades. Until then, only a refused approval does. */
  private void checkApproval(UnsentTrades trades, DeskMarket market) {
    String remedy = " An approval will be refused, and will bring fresh trades.";
    long age = now - trades.publishedAt();
    if ((double) age > market.guards().maxApprovalAgeSeconds() * 1000) {
      add(
          AttentionReason.APPROVAL_EXPIRED,
          "Its trades have waited " + Messages.duration(age) + ", which is too long." + remedy);
      return;
    }
    List<String> moved = new ArrayList<>(market.movedFrom(trades.tradedPrices()));
    moved.addAll(market.movedFrom(trades.keptPrices()));
    if (moved.isEmpty()) {
      approvable = trades;
    } else {
      add(
          AttentionReason.APPROVAL_EXPIRED,
          "The price of "
              + Messages.list(moved)
              + " has moved too far since its trades were found."
              + remedy);
    }
  }

  /**
   * Adds a reason whose message lists some names, unless there are none. Returns true if it did.
   */
  private boolean addIfAny(AttentionReason reason, String start, List<String> names, String end) {
    if (!names.isEmpty()) {
      add(reason, start + Messages.list(names) + end);
    }
    return !names.isEmpty();
  }

  private void add(AttentionReason reason, String message) {
    found.add(new Attention(reason, message));
  }
}
