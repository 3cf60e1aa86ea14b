package io.rebalancer.store;

import io.rebalancer.book.order.ApprovalResult;
import io.rebalancer.book.order.Backoff;
import io.rebalancer.book.order.InvestorOrders;
import io.rebalancer.book.order.OpenBatch;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.book.order.TrackedOrder;
import io.rebalancer.model.Side;

/** The stored form of {@link InvestorOrders}. */
final class OrdersFormat {
  private OrdersFormat() {}

  static void write(Encoder out, InvestorOrders orders) {
    out.text(orders.investorId())
        .optional(
            orders.batch(),
            (to, batch) ->
                to.varLong(batch.sequence())
                    .varLong(batch.sentAt())
                    .list(batch.orders(), OrdersFormat::writeOrder))
        .varLong(orders.backoff().failures())
        .varLong(orders.backoff().notBefore())
        .list(orders.backoff().unfilledSymbols(), Encoder::text)
        .optional(orders.lastApproval(), OrdersFormat::writeApproval);
  }

  static InvestorOrders read(Decoder in) {
    String investorId = in.name();
    return new InvestorOrders(
        investorId,
        in.optional(
            from ->
                new OpenBatch(from.varLong(), from.varLong(), from.list(OrdersFormat::readOrder))),
        new Backoff((int) in.varLong(), in.varLong(), in.list(Decoder::text)),
        in.optional(from -> readApproval(from, investorId)));
  }

  private static void writeOrder(Encoder out, TrackedOrder order) {
    out.text(order.orderId())
        .text(order.symbol())
        .text(order.side().name())
        .decimal(order.shares())
        .decimal(order.booked())
        .decimal(order.waiting())
        .optional(
            order.end(),
            (to, end) ->
                to.decimal(end.filledShares())
                    .optional(end.reason(), Encoder::text)
                    .varLong(end.timestamp()))
        .text(order.state().name());
  }

  private static TrackedOrder readOrder(Decoder in) {
    return new TrackedOrder(
        in.text(),
        in.text(),
        Side.valueOf(in.text()),
        in.decimal(),
        in.decimal(),
        in.decimal(),
        in.optional(
            from ->
                new TrackedOrder.ReportedEnd(
                    from.decimal(), from.optional(Decoder::text), from.varLong())),
        OrderState.valueOf(in.text()));
  }

  private static void writeApproval(Encoder out, ApprovalResult approval) {
    out.text(approval.requestId())
        .varLong(approval.sequence())
        .list(approval.orderIds(), Encoder::text)
        .list(approval.cutSymbols(), Encoder::text);
  }

  private static ApprovalResult readApproval(Decoder in, String investorId) {
    return new ApprovalResult(
        in.text(), investorId, in.varLong(), in.list(Decoder::text), in.list(Decoder::text), null);
  }
}
