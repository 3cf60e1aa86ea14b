package io.rebalancer.book;

import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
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
  /**
   * A sale of all of a divisible asset was worked out in binary, and may miss by so many shares.
   */
  private static final BigDecimal DUST = BigDecimal.valueOf(Problem.NO_SHARES);

  private static final Comparator<Stake> BY_SYMBOL = Comparator.comparing(Stake::symbol);

  /** Thrown for an activity that an account cannot take. */
  static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
      super(reason, null, false, false);
    }
  }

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

  Ledger book(Activity activity, Function<String, List<Split>> splits) throws Refusal {
    Ledger next =
        activity instanceof Fill fill
            ? book(fill, splits.apply(fill.symbol()))
            : new Ledger(cash.add(((CashMovement) activity).amount()), stakes);
    if (!Ranges.isAmount(next.cash)
        || !next.stakes.stream().map(Stake::shares).allMatch(Ranges::isAmount)) {
      throw new Refusal("it would take the account's cash or shares past the limit of 1e18");
    }
    return next;
  }

  private Ledger book(Fill fill, List<Split> splits) throws Refusal {
    Stake held = stake(fill.symbol());
    Stake traded = new Stake(fill.symbol(), fill.shares(), fill.price(), fill.timestamp());
    List<Stake> next = new ArrayList<>(stakes);
    if (held != null) {
      next.remove(held);
      long later = Math.max(held.datedAt(), fill.timestamp());
      held = held.at(later, splits);
      traded = traded.at(later, splits);
    }
    if (fill.side() == Side.BUY) {
      next.add(held == null ? traded : held.plus(traded));
    } else {
      BigDecimal have = held == null ? BigDecimal.ZERO : held.shares();
      BigDecimal left = have.subtract(traded.shares());
      boolean all = left.abs().compareTo(DUST.max(have.movePointLeft(15))) <= 0;
      if (held == null || (left.signum() < 0 && !all)) {
        throw new Refusal(
            "shares is "
                + Sentences.number(fill.shares())
                + " in a sale of "
                + fill.symbol()
                + ", but only "
                + Sentences.number(have)
                + " were held at "
                + Sentences.time(fill.timestamp())
                + ", and shares that are not held cannot be sold");
      }
      if (!all) {
        next.add(
            new Stake(
                fill.symbol(), left, held.basis(), Math.max(held.datedAt(), traded.datedAt())));
      }
    }
    return new Ledger(cash.add(fill.proceeds()), next);
  }
}
