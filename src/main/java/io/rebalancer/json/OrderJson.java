package io.rebalancer.json;

import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.order.Order;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;

/** Reads and writes an order, and a broker's report of its end. */
public final class OrderJson {
  private OrderJson() {}

  public static byte[] write(Order order) {
    return DocumentWriter.document(order, OrderJson::writeOrder);
  }

  public static byte[] write(OrderEnd end) {
    return DocumentWriter.document(end, OrderJson::writeEnd);
  }

  /** Reads an order. Unknown fields are ignored, since a later release may add some. */
  public static Order read(byte[] json) {
    JsonField source = JsonField.parseStored("order", json);
    return new Order(
        source.get("orderId").text(),
        source.get("investorId").text(),
        source.get("marketId").text(),
        source.get("sequence").whole(),
        source.get("symbol").text(),
        source.get("side").choice(Side.class),
        source.get("shares").decimal(),
        source.get("referencePrice").number(),
        source.find("currency", JsonField::text),
        source.get("timestamp").instant().toEpochMilli(),
        source.get("taxLots", lots -> lots.items(AllocationJson::soldLot), List.of()));
  }

  static OrderEnd readEnd(JsonField event, long time) {
    String id = event.get("activityId").text();
    String investorId = event.get("investorId").text();
    String orderId = event.get("orderId").text();
    BigDecimal filled = event.get("filledShares").decimal();
    String reason = event.find("reason", JsonField::text);
    return event.build(() -> new OrderEnd(id, investorId, orderId, filled, reason, time));
  }

  private static void writeOrder(DocumentWriter out, Order order) throws IOException {
    out.text("orderId", order.orderId());
    out.text("investorId", order.investorId());
    out.text("marketId", order.marketId());
    out.whole("sequence", order.sequence());
    out.text("symbol", order.symbol());
    out.text("side", order.side().name());
    out.decimal("shares", order.shares());
    out.number("referencePrice", order.referencePrice());
    out.text("currency", order.currency());
    out.text("timestamp", EventTime.text(order.timestamp()));
    if (!order.taxLots().isEmpty()) {
      out.objects("taxLots", order.taxLots(), OrderJson::writeLot);
    }
  }

  /** The lots are the published allocation's, so they are rounded already. */
  private static void writeLot(DocumentWriter out, SoldLot lot) throws IOException {
    out.text("id", lot.id());
    out.date("acquired", lot.acquired());
    out.number("shares", lot.shares());
    out.number("gain", lot.gain());
    out.text("term", lot.term().name());
    if (lot.disallowedLoss() > 0) {
      out.number("disallowedLoss", lot.disallowedLoss());
    }
  }

  private static void writeEnd(DocumentWriter out, OrderEnd end) throws IOException {
    out.text("activityId", end.activityId());
    out.text("investorId", end.investorId());
    out.text("type", OrderEnd.TYPE);
    out.text("orderId", end.orderId());
    out.decimal("filledShares", end.filledShares());
    out.text("reason", end.reason());
    out.text("timestamp", EventTime.text(end.timestamp()));
  }
}
