package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.OrderIds;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Trade;
import java.math.BigDecimal;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Turns an allocation's trades into a batch of orders at the current prices, and stores it as open.
 */
final class OrderSender {
  private final RandomGenerator random = new SecureRandom();
  private final OrderIndex index;
  private final Proposals proposals;
  private final OrderSink output;

  OrderSender(OrderIndex index, Proposals proposals, OrderSink output) {
    this.index = index;
    this.proposals = proposals;
    this.output = output;
  }

  /**
   * The orders for a published allocation, sales first. It is empty if the cash pays for none.
   *
   * @param solved the problem that the allocation answers
   * @param current the same at the newest prices
   */
  List<Order> orders(Allocation allocation, Problem solved, Problem current, long now) {
    List<Trade> trades = allocation.trades();
    List<BigDecimal> shares = PurchaseCut.shares(trades, solved, current);
    Market market = current.market();
    List<Order> orders = new ArrayList<>();
    for (int i = 0; i < trades.size(); i++) {
      Trade trade = trades.get(i);
      int asset = market.indexOf(trade.symbol());
      String currency = market.asset(asset).currency();
      if (shares.get(i).signum() > 0) {
        orders.add(
            new Order(
                OrderIds.next(now, random),
                allocation.investorId(),
                market.marketId(),
                requireNonNull(allocation.stamp()).sequence(),
                trade.symbol(),
                trade.side(),
                shares.get(i),
                current.prices().localPrice(asset),
                currency != null ? currency : market.currency(),
                now,
                trade.taxLots()));
      }
    }
    return orders;
  }

  void send(OrderBatch batch, @Nullable ApprovalResult approval) {
    Order first = batch.orders().get(0);
    InvestorOrders before = index.get(first.investorId());
    if (before.batch() != null) {
      throw new IllegalStateException(
          "Investor " + first.investorId() + " has open orders already");
    }
    InvestorOrders after =
        before.with(
            new OpenBatch(
                first.sequence(),
                batch.timestamp(),
                batch.orders().stream().map(TrackedOrder::of).toList()));
    // Stored first: an order that is open but unsent raises an alert, while the reverse would be
    // sent twice.
    index.put(approval == null ? after : after.with(approval));
    proposals.withdrawAll(
        first.investorId(), "the orders of allocation " + first.sequence() + " have gone out");
    output.ordersSent(batch);
  }
}
