package io.rebalancer.book.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.Account;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.WashableLoss;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An account's cash and positions in exact decimals.
 *
 * @param positions sorted by symbol
 * @param losses those that a purchase could still wash, sorted by symbol and then in the order of
 *     sale
 */
public record Ledger(BigDecimal cash, List<LedgerPosition> positions, List<LedgerLoss> losses) {
  private static final Comparator<LedgerPosition> BY_SYMBOL =
      Comparator.comparing(LedgerPosition::symbol);

  public Ledger {
    positions = positions.stream().sorted(BY_SYMBOL).toList();
    losses =
        losses.stream()
            .sorted(Comparator.comparing(LedgerLoss::symbol).thenComparingLong(LedgerLoss::soldAt))
            .toList();
  }

  /** The account of a subscription that has one. */
  public static Ledger of(Subscription subscription, long asOf) {
    Account account = requireNonNull(subscription.account());
    int window = subscription.gainsTax() == null ? 0 : subscription.gainsTax().washSaleDays();
    List<WashableLoss> losses = requireNonNullElse(subscription.washableLosses(), List.of());
    return new Ledger(
        BigDecimal.valueOf(account.cash()),
        account.holdings().stream()
            .filter(holding -> holding.shares() > 0)
            .map(holding -> LedgerPosition.of(holding, asOf))
            .toList(),
        losses.stream().map(loss -> LedgerLoss.of(loss, window, asOf)).toList());
  }

  public @Nullable LedgerPosition position(String symbol) {
    int index =
        Collections.binarySearch(
            positions, new LedgerPosition(symbol, BigDecimal.ZERO, null, 0), BY_SYMBOL);
    return index < 0 ? null : positions.get(index);
  }

  /** The symbols whose splits change it. One may be repeated. */
  public Stream<String> symbols() {
    return Stream.concat(
        positions.stream().map(LedgerPosition::symbol), losses.stream().map(LedgerLoss::symbol));
  }

  /** The number of its lots and losses. It is 0 for an account at average cost. */
  public int lotCount() {
    return losses.size() + positions.stream().mapToInt(position -> position.lots().size()).sum();
  }

  public boolean lacksBasis() {
    return positions.stream().anyMatch(position -> position.basis() == null);
  }

  public List<String> symbolsLackingBasis() {
    return lacksBasis()
        ? positions.stream()
            .filter(position -> position.basis() == null)
            .map(LedgerPosition::symbol)
            .toList()
        : List.of();
  }

  Ledger map(UnaryOperator<LedgerPosition> change) {
    return new Ledger(cash, positions.stream().map(change).toList(), losses);
  }

  /** The ledger after every known split. */
  public Ledger adjustedFor(Function<String, List<StockSplit>> splits) {
    return new Ledger(
        cash,
        positions.stream()
            .map(each -> each.adjustedTo(Long.MAX_VALUE, splits.apply(each.symbol())))
            .toList(),
        losses.stream()
            .map(each -> each.adjustedTo(Long.MAX_VALUE, splits.apply(each.symbol())))
            .toList());
  }

  /**
   * The date with which the account can be sent back as it is, without any activity or split
   * counting twice.
   *
   * @param earliest a time after all the activity that is in it
   */
  public long asOf(long earliest) {
    long asOf = positions.stream().mapToLong(LedgerPosition::datedAt).reduce(earliest, Math::max);
    return losses.stream().mapToLong(LedgerLoss::datedAt).reduce(asOf, Math::max);
  }

  /**
   * The account in the model's terms.
   *
   * @param alwaysLots whether every holding lists its lots
   * @throws InvalidInputException if it is outside the model's range
   */
  public Account account(long asOf, boolean alwaysLots) {
    return new Account(
        cash.doubleValue(),
        positions.stream().map(position -> position.holding(alwaysLots)).toList(),
        Instant.ofEpochMilli(asOf));
  }

  public List<WashableLoss> washableLosses() {
    return losses.stream().map(LedgerLoss::toWashableLoss).toList();
  }
}
