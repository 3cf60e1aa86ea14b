package io.rebalancer.book.order;

import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An instruction that can be sent to a broker as it stands.
 *
 * @param sequence that of its allocation
 * @param referencePrice the price when it was sent, in the asset's currency
 * @param currency the asset's, or else the market's; null if neither names one
 * @param timestamp when it was sent, in epoch milliseconds
 * @param taxLots what a sale takes from each lot; empty for a purchase, and without a gains tax
 */
public record Order(
    String orderId,
    String investorId,
    String marketId,
    long sequence,
    String symbol,
    Side side,
    BigDecimal shares,
    double referencePrice,
    @Nullable String currency,
    long timestamp,
    List<SoldLot> taxLots) {
  public Order {
    taxLots = List.copyOf(taxLots);
  }
}
