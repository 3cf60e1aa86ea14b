package io.rebalancer.book.ledger;

import static java.math.MathContext.DECIMAL128;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.Fill;
import io.rebalancer.model.Market;
import io.rebalancer.model.internal.Conversion;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * What a journal entry took from its market. It is stored, so that a later version of the market
 * does not change what was booked.
 *
 * @param zone gives the entry its date
 * @param rate what one unit of a fill's currency is worth in the market's; null if the fill does
 *     not say
 * @param guessed whether the market, or its asset, was missing, so that one which has it may do
 *     better
 */
public record Valuation(ZoneId zone, @Nullable BigDecimal rate, boolean guessed) {
  /** For an entry that was booked before markets had time zones and currencies. */
  public static final Valuation PLAIN = new Valuation(ZoneOffset.UTC, BigDecimal.ONE, false);

  static Valuation of(Activity activity, @Nullable Market market) {
    ZoneId zone = market == null ? ZoneOffset.UTC : market.timeZone();
    if (!(activity instanceof Fill fill)) {
      return new Valuation(zone, BigDecimal.ONE, market == null);
    }
    Conversion conversion = conversion(fill, market);
    // Where the asset's currency is unknown, only the fill can tell that it is foreign.
    return conversion == null
        ? new Valuation(zone, requireNonNullElse(fill.exchangeRate(), BigDecimal.ONE), true)
        : new Valuation(zone, rate(fill, conversion), false);
  }

  /** For a fill whose asset the market lacks, but whose currency is known from its prices. */
  static Valuation of(Fill fill, Market market, Conversion conversion) {
    return new Valuation(market.timeZone(), rate(fill, conversion), false);
  }

  /** Null if the market, or the fill's asset in it, is missing. */
  static @Nullable Conversion conversion(Fill fill, @Nullable Market market) {
    int index = market == null ? -1 : market.indexOf(fill.symbol());
    return market == null || index < 0
        ? null
        : Conversion.of(market.asset(index).currency(), market.currency());
  }

  private static @Nullable BigDecimal rate(Fill fill, Conversion conversion) {
    BigDecimal units = BigDecimal.valueOf(conversion.assetUnits());
    if (conversion.pair() == null) {
      return BigDecimal.valueOf(conversion.marketUnits()).divide(units, DECIMAL128);
    }
    if (fill.exchangeRate() != null) {
      return fill.exchangeRate().divide(units, DECIMAL128);
    }
    if (fill.settledAmount() == null) {
      return null;
    }
    BigDecimal local = fill.netCash(fill.value());
    return local.signum() == 0 ? BigDecimal.ZERO : fill.settledAmount().divide(local, DECIMAL128);
  }

  /** An amount of a fill in the market's currency. It is 0 for want of a rate. */
  BigDecimal convert(BigDecimal amount) {
    return rate == null ? BigDecimal.ZERO : amount.multiply(rate);
  }
}
