package io.rebalancer.book;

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

/** An account in decimals, with its stakes in the order of their symbols. */
public record Ledger(BigDecimal cash, List<Stake> stakes) {
  private static final Comparator<Stake> BY_SYMBOL = Comparator.comparing(Stake::symbol);

  public Ledger {
    stakes = stakes.stream().sorted(BY_SYMBOL).toList();
  }

  static Ledger of(Account account, long asOf) {
    List<Stake> stakes = new ArrayList<>();
    for (Holding holding : account.holdings()) {
      if (holding.shares() > 0) {
        BigDecimal basis =
            holding.costBasis() == null ? null : BigDecimal.valueOf(holding.costBasis());
        stakes.add(new Stake(holding.symbol(), BigDecimal.valueOf(holding.shares()), basis, asOf));
      }
    }
    return new Ledger(BigDecimal.valueOf(account.cash()), stakes);
  }

  @Nullable Stake stake(String symbol) {
    int index =
        Collections.binarySearch(stakes, new Stake(symbol, BigDecimal.ZERO, null, 0), BY_SYMBOL);
    return index < 0 ? null : stakes.get(index);
  }

  boolean lacksBasis() {
    return stakes.stream().anyMatch(stake -> stake.basis() == null);
  }

  Ledger map(UnaryOperator<Stake> change) {
    return new Ledger(cash, stakes.stream().map(change).toList());
  }

  /**
   * The account after every known split. It is dated so that it can be sent back as it is, without
   * any activity or split counting twice.
   *
   * @param earliest a time after all the activity that is in it
   */
  Account account(long earliest, Function<String, List<Split>> splits) {
    List<Stake> today = map(stake -> stake.at(Long.MAX_VALUE, splits.apply(stake.symbol()))).stakes;
    long asOf = today.stream().mapToLong(Stake::datedAt).reduce(earliest, Math::max);
    return new Account(
        cash.doubleValue(),
        today.stream().map(Stake::holding).toList(),
        Instant.ofEpochMilli(asOf));
  }
}
