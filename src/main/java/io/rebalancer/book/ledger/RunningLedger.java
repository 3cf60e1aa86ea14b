package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.EventChecks;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A mutable ledger, with the rules for booking each type of activity. A booking takes constant
 * time.
 */
final class RunningLedger {
  /**
   * A sale of a whole divisible holding is worked out in doubles, and may be off by this many
   * shares.
   */
  private static final BigDecimal DUST = BigDecimal.valueOf(Problem.NO_SHARES);

  /** Brokers give a fraction of a share to three decimal places or more. */
  private static final BigDecimal COARSEST_ROUNDING = new BigDecimal("0.001");

  /** A split can leave a fraction such as 2/3. Denominators up to this are recognised. */
  private static final int LARGEST_DENOMINATOR = 1_000;

  private static final int REPEATING_DECIMALS = 10;

  private static final int CASH_DECIMALS = 2;

  /** Thrown for an activity that an account cannot take. The ledger is then unchanged. */
  public static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
      super(reason, null, false, false);
    }
  }

  private final Map<String, LedgerPosition> positions = new HashMap<>();
  private final Function<String, List<StockSplit>> splits;
  private BigDecimal cash;

  RunningLedger(Ledger start, Function<String, List<StockSplit>> splits) {
    this.splits = splits;
    cash = start.cash();
    start.positions().forEach(position -> positions.put(position.symbol(), position));
  }

  boolean holds(String symbol) {
    return positions.containsKey(symbol);
  }

  int size() {
    return positions.size();
  }

  Ledger toLedger() {
    return new Ledger(cash, List.copyOf(positions.values()));
  }

  void book(JournalEntry entry) throws Refusal {
    Activity activity = entry.activity();
    switch (activity.type()) {
      case FILL -> trade((Fill) activity, entry.mayBeRounded());
      case CASH -> cash = withinRange(cash.add(((CashMovement) activity).amount()));
    }
  }

  private void trade(Fill fill, boolean mayBeRounded) throws Refusal {
    LedgerPosition held = positions.get(fill.symbol());
    LedgerPosition traded =
        new LedgerPosition(fill.symbol(), fill.shares(), fill.price(), fill.timestamp());
    if (held != null) {
      long later = Math.max(held.datedAt(), fill.timestamp());
      held = held.adjustedTo(later, splits.apply(fill.symbol()));
      traded = traded.adjustedTo(later, splits.apply(fill.symbol()));
    }
    if (fill.side() == Side.BUY) {
      LedgerPosition total = held == null ? traded : held.plus(traded);
      withinRange(total.shares());
      settle(fill, fill.value());
      positions.put(fill.symbol(), total);
    } else if (held == null) {
      throw notHeld(fill, BigDecimal.ZERO);
    } else {
      sell(fill, held, traded, mayBeRounded);
    }
  }

  private void sell(Fill fill, LedgerPosition held, LedgerPosition sold, boolean mayBeRounded)
      throws Refusal {
    BigDecimal left = held.shares().subtract(sold.shares());
    if (left.abs().compareTo(DUST.max(held.shares().movePointLeft(15))) <= 0) {
      settle(fill, fill.value());
      positions.remove(fill.symbol());
    } else if (mayBeRounded && isRounded(held.shares(), sold.shares())) {
      // The quantity was rounded, so the fractions of a cent in its value were never paid.
      int decimals = Math.max(CASH_DECIMALS, fill.price().scale());
      settle(fill, fill.value().setScale(decimals, RoundingMode.HALF_EVEN));
      positions.remove(fill.symbol());
    } else if (left.signum() < 0) {
      throw notHeld(fill, held.shares());
    } else {
      withinRange(left);
      settle(fill, fill.value());
      long datedAt = Math.max(held.datedAt(), sold.datedAt());
      positions.put(fill.symbol(), new LedgerPosition(fill.symbol(), left, held.basis(), datedAt));
    }
  }

  /** Returns true if the quantity sold is the whole holding rounded, as 0.6667 is 2/3. */
  private static boolean isRounded(BigDecimal held, BigDecimal sold) {
    BigDecimal given = sold.stripTrailingZeros();
    BigDecimal left = held.subtract(sold);
    return held.stripTrailingZeros().scale() > given.scale()
        && left.abs().compareTo(given.ulp().min(COARSEST_ROUNDING)) < 0
        && (left.signum() < 0 || (given.scale() >= COARSEST_ROUNDING.scale() && isRepeating(held)));
  }

  /**
   * Returns true for a repeating decimal. A broker holds any other quantity exactly, so a remainder
   * of it is real.
   */
  private static boolean isRepeating(BigDecimal shares) {
    return shares.stripTrailingZeros().scale() >= REPEATING_DECIMALS
        && IntStream.rangeClosed(2, LARGEST_DENOMINATOR)
            .mapToDouble(denominator -> denominator * shares.doubleValue())
            .anyMatch(numerator -> Math.abs(numerator - Math.rint(numerator)) < numerator * 1e-13);
  }

  private void settle(Fill fill, BigDecimal value) throws Refusal {
    cash = withinRange(cash.add(fill.netCash(value)));
  }

  private static BigDecimal withinRange(BigDecimal amount) throws Refusal {
    if (!EventChecks.isAmount(amount)) {
      throw new Refusal("it would take the account's cash or shares past the limit of 1e18");
    }
    return amount;
  }

  private static Refusal notHeld(Fill fill, BigDecimal held) {
    return new Refusal(
        "shares is "
            + Messages.number(fill.shares())
            + " in a sale of "
            + fill.symbol()
            + ", but only "
            + Messages.number(held)
            + " were held at "
            + Messages.time(fill.timestamp())
            + ", and shares that are not held cannot be sold");
  }
}
