package io.rebalancer.book.market;

import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.StockSplit;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.Market;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The prices of one symbol as seen by the markets that share a currency and a {@code maxPriceJump}.
 * All are in the shares of today, after every known split.
 *
 * @param currency null takes a price in any currency
 * @param suspect the newest price, if it jumped too far from the good one
 * @param revision of the last price that it took
 * @param movedRevision of the last change in the good price
 */
public record GuardedPrice(
    @Nullable String currency,
    double maxJump,
    @Nullable Quote good,
    @Nullable Quote suspect,
    long revision,
    long movedRevision) {

  /** So that a jump of exactly the factor passes, whatever the rounding. */
  private static final double ROUNDING = 1 + 1e-12;

  /**
   * A price at a time.
   *
   * @param sentAt the timestamp, or the true time if that was ahead of its record or the clock
   * @param cameEarly whether it was ahead of the clock when it came
   */
  public record Quote(
      double price, long timestamp, @Nullable String currency, long sentAt, boolean cameEarly) {
    public static Quote of(Tick tick, long recordTimestamp, long now) {
      long time = tick.timestamp();
      return new Quote(
          tick.price(),
          time,
          tick.currency(),
          ClockSkew.sentAt(time, recordTimestamp, now),
          ClockSkew.isAhead(time, now));
    }

    /** The time that the guards go by. A record's own may come from a slow clock. */
    public long guardTime() {
      return cameEarly ? sentAt : timestamp;
    }

    /** Whether it counts as newer than one that came before it. */
    public boolean supersedes(Quote earlier) {
      return timestamp >= earlier.timestamp
          || ClockSkew.yields(earlier.timestamp, earlier.sentAt, timestamp, sentAt);
    }

    Quote after(StockSplit split) {
      return timestamp >= split.timestamp()
          ? this
          : new Quote(
              split.price(BigDecimal.valueOf(price)).doubleValue(),
              timestamp,
              currency,
              sentAt,
              cameEarly);
    }
  }

  public static GuardedPrice empty(@Nullable String currency, double maxJump) {
    return new GuardedPrice(currency, maxJump, null, null, 0, 0);
  }

  public static boolean agree(@Nullable String currency, @Nullable String other) {
    return currency == null || other == null || currency.equals(other);
  }

  public boolean serves(Market market) {
    return Objects.equals(currency, market.currency()) && maxJump == market.guards().maxPriceJump();
  }

  /** The track after a price, or this very one if the price does not count. */
  public GuardedPrice take(Quote quote, boolean confirmed, long next) {
    if (!agree(currency, quote.currency()) || (good != null && !quote.supersedes(good))) {
      return this;
    }
    Quote newer = suspect != null && !quote.supersedes(suspect) ? suspect : null;
    if (good == null || confirmed || isInRange(quote, good)) {
      return with(quote, newer, next);
    }
    return newer == null ? with(good, quote, next) : this;
  }

  public GuardedPrice after(StockSplit split, long next) {
    if (good == null) {
      return this;
    }
    GuardedPrice track =
        with(good.after(split), suspect == null ? null : suspect.after(split), next);
    return new GuardedPrice(currency, maxJump, track.good, track.suspect, next, next);
  }

  /** A suspect is judged again here, since a late price or split may have explained it. */
  private GuardedPrice with(Quote trusted, @Nullable Quote doubted, long next) {
    if (doubted != null && isInRange(doubted, trusted)) {
      return with(doubted, null, next);
    }
    boolean moved = good == null || good.price() != trusted.price();
    return new GuardedPrice(
        currency, maxJump, trusted, doubted, next, moved ? next : movedRevision);
  }

  private boolean isInRange(Quote quote, Quote from) {
    double factor = maxJump * ROUNDING;
    return quote.price() <= from.price() * factor && from.price() <= quote.price() * factor;
  }
}
