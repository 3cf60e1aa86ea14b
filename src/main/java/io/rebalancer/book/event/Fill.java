package io.rebalancer.book.event;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An executed trade, or part of one. The price, the fee and the tax are in the asset's currency.
 *
 * @param price 0 for free shares or a write-off
 * @param fee negative for a rebate
 * @param settledAmount the signed change in cash that really happened, or null to work it out
 * @param exchangeRate the market's currency for one whole unit of the asset's
 * @param taxLots the lots that a sale takes; empty to follow the account's relief
 * @param orderId the order that it fills, if the service issued that
 */
public record Fill(
    String activityId,
    String investorId,
    String symbol,
    Side side,
    BigDecimal shares,
    BigDecimal price,
    BigDecimal fee,
    BigDecimal tax,
    @Nullable BigDecimal settledAmount,
    @Nullable BigDecimal exchangeRate,
    List<NamedLot> taxLots,
    long timestamp,
    @Nullable String orderId)
    implements Activity {

  /** The shares that a sale takes from one tax lot. */
  public record NamedLot(String id, BigDecimal shares) {
    public NamedLot {
      EventChecks.name("id", id);
      shares = EventChecks.positive("shares", shares);
    }
  }

  public Fill {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.name("symbol", symbol);
    shares = EventChecks.positive("shares", shares);
    price = EventChecks.nonNegative("price", price);
    fee = EventChecks.amount("fee", fee);
    tax = EventChecks.nonNegative("tax", tax);
    if (exchangeRate != null) {
      exchangeRate = EventChecks.positive("exchangeRate", exchangeRate);
    }
    if (settledAmount != null) {
      BigDecimal asSent = settledAmount;
      settledAmount = EventChecks.amount("settledAmount", asSent);
      // Brokers' files often leave the sign out, and the cash would be wrong by twice the amount.
      int sign = netCash(side, shares.multiply(price), fee.add(tax)).signum();
      EventChecks.require(
          sign * settledAmount.signum() >= 0,
          "settledAmount",
          asSent,
          "the signed change in cash, which for this fill is "
              + (sign < 0 ? "negative" : "positive"));
    }
    taxLots = List.copyOf(taxLots);
    if (!taxLots.isEmpty()) {
      requireLotsOfSale(taxLots, side, shares);
    }
  }

  /** A fill in the market's currency that names no lots. */
  public Fill(
      String activityId,
      String investorId,
      String symbol,
      Side side,
      BigDecimal shares,
      BigDecimal price,
      BigDecimal fee,
      BigDecimal tax,
      long timestamp) {
    this(
        activityId,
        investorId,
        symbol,
        side,
        shares,
        price,
        fee,
        tax,
        null,
        null,
        List.of(),
        timestamp,
        null);
  }

  private static void requireLotsOfSale(List<NamedLot> lots, Side side, BigDecimal shares) {
    if (side == Side.BUY) {
      throw new InvalidInputException(
          "taxLots", "must be left out of a purchase, whose lot has the activityId as its id");
    }
    Set<String> ids = new HashSet<>();
    BigDecimal sum = BigDecimal.ZERO;
    for (NamedLot lot : lots) {
      if (!ids.add(lot.id())) {
        throw new InvalidInputException("taxLots", "name the lot \"" + lot.id() + "\" twice");
      }
      sum = sum.add(lot.shares());
    }
    if (sum.subtract(shares).abs().doubleValue()
        > Problem.NO_SHARES + 8 * Math.ulp(shares.doubleValue())) {
      throw new InvalidInputException(
          "taxLots",
          "add up to %s shares, but must add up to the %s that were sold"
              .formatted(Messages.number(sum), Messages.number(shares)));
    }
  }

  @Override
  public ActivityType type() {
    return ActivityType.FILL;
  }

  @Override
  public List<String> symbols() {
    return List.of(symbol);
  }

  @Override
  public Fill withTimestamp(long time) {
    return with(taxLots, time, orderId);
  }

  public Fill withTaxLots(List<NamedLot> lots) {
    return with(lots, timestamp, orderId);
  }

  public Fill withOrderId(@Nullable String id) {
    return with(taxLots, timestamp, id);
  }

  private Fill with(List<NamedLot> lots, long time, @Nullable String order) {
    return new Fill(
        activityId,
        investorId,
        symbol,
        side,
        shares,
        price,
        fee,
        tax,
        settledAmount,
        exchangeRate,
        lots,
        time,
        order);
  }

  public BigDecimal value() {
    return shares.multiply(price);
  }

  /** The change in cash in the asset's currency, after fee and tax, given the shares' value. */
  public BigDecimal netCash(BigDecimal value) {
    return netCash(side, value, fee.add(tax));
  }

  private static BigDecimal netCash(Side side, BigDecimal value, BigDecimal charges) {
    return (side == Side.SELL ? value : value.negate()).subtract(charges);
  }
}
