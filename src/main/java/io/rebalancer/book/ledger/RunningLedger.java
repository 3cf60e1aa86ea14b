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

/** A ledger that activity is being booked on. Each booking takes constant time. */
public final class RunningLedger {
  /**
   * A sale of all of a divisible asset was worked out in binary, and may miss by so many shares.
   */
  private static final BigDecimal DUST = BigDecimal.valueOf(Problem.NO_SHARES);

  /** Brokers give a fraction of a share to three decimal places or more. */
  private static final BigDecimal COARSEST_ROUNDING = new BigDecimal("0.001");

  /** A split leaves a fraction such as 2/3, with a denominator up to this, in 15 digits. */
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

  private final Map<String, LedgerPosition> stakes = new HashMap<>();
  private final Function<String, List<StockSplit>> splits;
  private BigDecimal cash;

  public RunningLedger(Ledger start, Function<String, List<StockSplit>> splits) {
    this.splits = splits;
    cash = start.cash();
    start.stakes().forEach(stake -> stakes.put(stake.symbol(), stake));
  }

  public boolean holds(String symbol) {
    return stakes.containsKey(symbol);
  }

  public int size() {
    return stakes.size();
  }

  public Ledger toLedger() {
    return new Ledger(cash, List.copyOf(stakes.values()));
  }

  public void book(JournalEntry entry) throws Refusal {
    Activity activity = entry.activity();
    if (!(activity instanceof Fill fill)) {
      cash = withinRange(cash.add(((CashMovement) activity).amount()));
      return;
    }
    LedgerPosition held = stakes.get(fill.symbol());
    LedgerPosition traded =
        new LedgerPosition(fill.symbol(), fill.shares(), fill.price(), fill.timestamp());
    if (held != null) {
      long later = Math.max(held.datedAt(), fill.timestamp());
      held = held.at(later, splits.apply(fill.symbol()));
      traded = traded.at(later, splits.apply(fill.symbol()));
    }
    if (fill.side() == Side.BUY) {
      LedgerPosition total = held == null ? traded : held.plus(traded);
      withinRange(total.shares());
      settle(fill, fill.value());
      stakes.put(fill.symbol(), total);
    } else if (held == null) {
      throw notHeld(fill, BigDecimal.ZERO);
    } else {
      sell(fill, held, traded, entry.mayBeRounded());
    }
  }

  private void sell(Fill fill, LedgerPosition held, LedgerPosition sold, boolean mayBeRounded)
      throws Refusal {
    BigDecimal left = held.shares().subtract(sold.shares());
    if (left.abs().compareTo(DUST.max(held.shares().movePointLeft(15))) <= 0) {
      settle(fill, fill.value());
      stakes.remove(fill.symbol());
    } else if (mayBeRounded && isRounded(held.shares(), sold.shares())) {
      // The quantity's last digits are noise, and so are the fractions of a cent that they make.
      int decimals = Math.max(CASH_DECIMALS, fill.price().scale());
      settle(fill, fill.value().setScale(decimals, RoundingMode.HALF_EVEN));
      stakes.remove(fill.symbol());
    } else if (left.signum() < 0) {
      throw notHeld(fill, held.shares());
    } else {
      withinRange(left);
      settle(fill, fill.value());
      long datedAt = Math.max(held.datedAt(), sold.datedAt());
      stakes.put(fill.symbol(), new LedgerPosition(fill.symbol(), left, held.basis(), datedAt));
    }
  }

  /** Whether a sale is of the whole holding to the decimals given, as 0.6667 is of 2/3. */
  private static boolean isRounded(BigDecimal held, BigDecimal sold) {
    BigDecimal given = sold.stripTrailingZeros();
    BigDecimal left = held.subtract(sold);
    return held.stripTrailingZeros().scale() > given.scale()
        && left.abs().compareTo(given.ulp().min(COARSEST_ROUNDING)) < 0
        && (left.signum() < 0 || (given.scale() >= COARSEST_ROUNDING.scale() && isRepeating(held)));
  }

  /** Any other holding is one that the broker can keep as it is, so what a sale leaves is real. */
  private static boolean isRepeating(BigDecimal shares) {
    return shares.stripTrailingZeros().scale() >= REPEATING_DECIMALS
        && IntStream.rangeClosed(2, LARGEST_DENOMINATOR)
            .mapToDouble(denominator -> denominator * shares.doubleValue())
            .anyMatch(numerator -> Math.abs(numerator - Math.rint(numerator)) < numerator * 1e-13);
  }

  private void settle(Fill fill, BigDecimal value) throws Refusal {
    cash = withinRange(cash.add(fill.proceeds(value)));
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
