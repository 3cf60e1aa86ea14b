package io.rebalancer.json;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.model.Side;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The activity event: a fill or a movement of cash. */
public final class ActivityJson {
  private enum Type {
    FILL,
    CASH
  }

  /** Other fields are ignored, since brokers carry many. These would leave the cash wrong. */
  private static final Map<String, String> CHARGES =
      Map.of(
          "fee",
          "fee",
          "fees",
          "fee",
          "commission",
          "fee",
          "commissions",
          "fee",
          "tax",
          "tax",
          "taxes",
          "tax");

  private ActivityJson() {}

  /**
   * Reads an event whose timestamp defaults to the record's.
   *
   * @throws InvalidInputException if it cannot be meant
   */
  public static Activity read(byte[] json, long recordTimestamp, long now) {
    JsonField node = JsonField.parse("activity", json);
    String id = node.get("activityId").text();
    String investorId = node.get("investorId").text();
    Type type = node.get("type").choice(Type.class);
    long time = EventTime.read(node, recordTimestamp, now);
    if (type == Type.CASH) {
      refuseCharges(node);
      BigDecimal amount = node.get("amount").decimal();
      return node.build(() -> new CashMovement(id, investorId, amount, time));
    }
    refuseMisspellings(node);
    String symbol = node.get("symbol").text();
    Side side = node.get("side").choice(Side.class);
    BigDecimal shares = node.get("shares").decimal();
    BigDecimal price = node.get("price").decimal();
    BigDecimal fee = node.get("fee", JsonField::decimal, BigDecimal.ZERO);
    BigDecimal tax = node.get("tax", JsonField::decimal, BigDecimal.ZERO);
    return node.build(() -> new Fill(id, investorId, symbol, side, shares, price, fee, tax, time));
  }

  private static void refuseCharges(JsonField node) {
    node.members(member -> member)
        .forEach(
            (field, member) -> {
              if (chargeMeantBy(field) != null && !member.isNothing()) {
                throw member.mustBe("left out where the type is CASH: take it off the amount");
              }
            });
  }

  private static void refuseMisspellings(JsonField node) {
    node.members(member -> member)
        .forEach(
            (field, member) -> {
              String meant = chargeMeantBy(field);
              if (meant != null
                  && !field.equals(meant)
                  && !node.has(meant)
                  && !member.isNothing()) {
                throw member.invalid("is not a known field. Did you mean \"" + meant + "\"?");
              }
            });
  }

  /** The right name of a field that holds a fee or a tax, or null for any other field. */
  private static @Nullable String chargeMeantBy(String field) {
    return CHARGES.get(field.toLowerCase(Locale.ROOT));
  }

  public static byte[] write(Activity activity) {
    return DocumentWriter.document(activity, ActivityJson::write);
  }

  private static void write(DocumentWriter out, Activity activity) throws IOException {
    out.text("activityId", activity.activityId());
    out.text("investorId", activity.investorId());
    if (activity instanceof Fill fill) {
      out.text("type", Type.FILL.name());
      out.text("symbol", fill.symbol());
      out.text("side", fill.side().name());
      out.decimal("shares", fill.shares());
      out.decimal("price", fill.price());
      out.decimal("fee", fill.fee());
      out.decimal("tax", fill.tax());
    } else if (activity instanceof CashMovement movement) {
      out.text("type", Type.CASH.name());
      out.decimal("amount", movement.amount());
    }
    out.text("timestamp", EventTime.text(activity.timestamp()));
  }
}
