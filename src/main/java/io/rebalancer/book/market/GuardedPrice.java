package io.rebalancer.book.market;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.internal.Conversion;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A symbol's last good price, as seen by the markets that share a currency and a {@code
 * maxPriceJump}. It is adjusted for every known split.
 *
 * @param currency null accepts a price in any currency
 * @param suspect the newest price, if it jumped too far from the good one
 * @param revision of the last tick that it accepted
 * @param priceRevision of the last change in the good price
 */
public record GuardedPrice(
    @Nullable String currency,
    double maxJump,
    @Nullable Quote good,
    @Nullable Quote suspect,
    long revision,
    long priceRevision) {

  /** So that a jump of exactly the factor passes, whatever the rounding. */
  private static final double ROUNDING = 1 + 1e-12;

  /**
   * A price at a time.
   *
   * @param sentAt see {@link ClockSkew#sentAt}
   * @param aheadOfClock whether its timestamp was ahead of the clock when it arrived
   */
  public record Quote(
      double price, long timestamp, @Nullable String currency, long sentAt, boolean aheadOfClock) {
    static Quote of(Tick tick, long recordTimestamp, long now) {
      long time = tick.timestamp();
      return new Quote(
          tick.price(),
          time,
          tick.currency(),
          ClockSkew.sentAt(time, recordTimestamp, now),
          ClockSkew.isAhead(time, now));
    }

    /**
     * The time from which the guards measure its age: its timestamp, or {@code sentAt} if that was
     * ahead of the clock. Not always {@code sentAt}, which may come from a producer's slow clock.
     */
    long guardTime() {
      return aheadOfClock ? sentAt : timestamp;
    }

    /** Returns true if it replaces a quote that arrived before it. */
    boolean supersedes(Quote earlier) {
      return timestamp >= earlier.timestamp
          || ClockSkew.isSuperseded(earlier.timestamp, earlier.sentAt, timestamp, sentAt);
    }

    Quote adjustedFor(StockSplit split) {
      return timestamp >= split.timestamp()
          ? this
          : new Quote(
              split.price(BigDecimal.valueOf(price)).doubleValue(),
              timestamp,
              currency,
              sentAt,
              aheadOfClock);
    }
  }

  static GuardedPrice empty(@Nullable String currency, double maxJump) {
    return new GuardedPrice(currency, maxJump, null, null, 0, 0);
  }

  /** {@code GBp} and {@code GBX} are one currency, but {@code GBP} is another. */
  static boolean currenciesMatch(@Nullable String currency, @Nullable String other) {
    return Objects.equals(currency, other)
        || Conversion.of(currency, other).equals(Conversion.NONE);
  }

  boolean isFor(@Nullable String otherCurrency, double otherMaxJump) {
    return Objects.equals(currency, otherCurrency) && maxJump == otherMaxJump;
  }

  /** Returns the state after a quote, or this same object if the quote is ignored. */
  GuardedPrice apply(Quote quote, boolean confirmed, long newRevision) {
    if (!currenciesMatch(currency, quote.currency()) || (good != null && !quote.supersedes(good))) {
      return this;
    }
    Quote newer = suspect != null && !quote.supersedes(suspect) ? suspect : null;
    if (good == null || confirmed || isInRange(quote, good)) {
      return with(quote, newer, newRevision);
    }
    return newer == null ? with(good, quote, newRevision) : this;
  }

  GuardedPrice adjustedFor(StockSplit split, long newRevision) {
    if (good == null) {
      return this;
    }
    GuardedPrice adjusted =
        with(
            good.adjustedFor(split),
            suspect == null ? null : suspect.adjustedFor(split),
            newRevision);
    return new GuardedPrice(
        currency, maxJump, adjusted.good, adjusted.suspect, newRevision, newRevision);
  }

  /** Checks the suspect again, since a late price or split may have explained its jump. */
  private GuardedPrice with(Quote newGood, @Nullable Quote newSuspect, long newRevision) {
    if (newSuspect != null && isInRange(newSuspect, newGood)) {
      return with(newSuspect, null, newRevision);
    }
    boolean moved = good == null || good.price() != newGood.price();
    return new GuardedPrice(
        currency, maxJump, newGood, newSuspect, newRevision, moved ? newRevision : priceRevision);
  }

  private boolean isInRange(Quote quote, Quote from) {
    double factor = maxJump * ROUNDING;
    return quote.price() <= from.price() * factor && from.price() <= quote.price() * factor;
  }
}
