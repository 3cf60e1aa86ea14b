package io.rebalancer.book.ledger;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An account's cash and positions in exact decimals. The positions are sorted by symbol. */
public record Ledger(BigDecimal cash, List<LedgerPosition> positions) {
  private static final Comparator<LedgerPosition> BY_SYMBOL =
      Comparator.comparing(LedgerPosition::symbol);

  public Ledger {
    positions = positions.stream().sorted(BY_SYMBOL).toList();
  }

  public static Ledger of(Account account, long asOf) {
    List<LedgerPosition> positions = new ArrayList<>();
    for (Holding holding : account.holdings()) {
      if (holding.shares() > 0) {
        BigDecimal basis =
            holding.costBasis() == null ? null : BigDecimal.valueOf(holding.costBasis());
        positions.add(
            new LedgerPosition(
                holding.symbol(), BigDecimal.valueOf(holding.shares()), basis, asOf));
      }
    }
    return new Ledger(BigDecimal.valueOf(account.cash()), positions);
  }

  public @Nullable LedgerPosition position(String symbol) {
    int index =
        Collections.binarySearch(
            positions, new LedgerPosition(symbol, BigDecimal.ZERO, null, 0), BY_SYMBOL);
    return index < 0 ? null : positions.get(index);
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
    return new Ledger(cash, positions.stream().map(change).toList());
  }

  /**
   * The account after every known split. It is dated so that it can be sent back as it is, without
   * any activity or split counting twice.
   *
   * @param earliest a time after all the activity that is in it
   */
  public Account account(long earliest, Function<String, List<StockSplit>> splits) {
    List<LedgerPosition> adjusted =
        map(position -> position.adjustedTo(Long.MAX_VALUE, splits.apply(position.symbol())))
            .positions;
    long asOf = adjusted.stream().mapToLong(LedgerPosition::datedAt).reduce(earliest, Math::max);
    return new Account(
        cash.doubleValue(),
        adjusted.stream().map(LedgerPosition::holding).toList(),
        Instant.ofEpochMilli(asOf));
  }
}
