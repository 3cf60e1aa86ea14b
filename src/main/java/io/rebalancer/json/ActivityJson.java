package io.rebalancer.json;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.model.Side;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads and writes the activity event. */
public final class ActivityJson {

  /**
   * Likely spellings of a fee or a tax, each with the right one. Unknown fields are ignored, since
   * brokers send many, but ignoring one of these would leave the cash wrong.
   */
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
   * @throws InvalidInputException if the event is invalid
   */
  public static Activity read(byte[] json, long recordTimestamp, long now) {
    JsonField event = JsonField.parse("activity", json);
    String id = event.get("activityId").text();
    String investorId = event.get("investorId").text();
    ActivityType type = event.get("type").choice(ActivityType.class);
    long time = EventTime.read(event, recordTimestamp, now);
    refuseUnreadCharges(event, type);
    return switch (type) {
      case FILL -> readFill(event, id, investorId, time);
      case CASH -> readCash(event, id, investorId, time);
    };
  }

  private static CashMovement readCash(JsonField event, String id, String investorId, long time) {
    BigDecimal amount = event.get("amount").decimal();
    return event.build(() -> new CashMovement(id, investorId, amount, time));
  }

  private static Fill readFill(JsonField event, String id, String investorId, long time) {
    String symbol = event.get("symbol").text();
    Side side = event.get("side").choice(Side.class);
    BigDecimal shares = event.get("shares").decimal();
    BigDecimal price = event.get("price").decimal();
    BigDecimal fee = event.get("fee", JsonField::decimal, BigDecimal.ZERO);
    BigDecimal tax = event.get("tax", JsonField::decimal, BigDecimal.ZERO);
    return event.build(() -> new Fill(id, investorId, symbol, side, shares, price, fee, tax, time));
  }

  private static Set<String> chargesOf(ActivityType type) {
    return switch (type) {
      case FILL -> Set.of("fee", "tax");
      case CASH -> Set.of();
    };
  }

  /** Refuses a fee or a tax that this type does not take, or that is misspelt. */
  private static void refuseUnreadCharges(JsonField event, ActivityType type) {
    for (Map.Entry<String, JsonField> member : event.members(value -> value).entrySet()) {
      String meant = CHARGES.get(member.getKey().toLowerCase(Locale.ROOT));
      JsonField value = member.getValue();
      if (meant == null || value.isNothing()) {
        continue;
      }
      if (!chargesOf(type).contains(meant)) {
        throw value.mustBe("left out where the type is " + type + ": take it off the amount");
      }
      if (!member.getKey().equals(meant) && !event.has(meant)) {
        throw value.invalid("is not a known field. Did you mean \"" + meant + "\"?");
      }
    }
  }

  public static byte[] write(Activity activity) {
    return DocumentWriter.document(activity, ActivityJson::write);
  }

  private static void write(DocumentWriter out, Activity activity) throws IOException {
    out.text("activityId", activity.activityId());
    out.text("investorId", activity.investorId());
    out.text("type", activity.type().name());
    switch (activity.type()) {
      case FILL -> writeFill(out, (Fill) activity);
      case CASH -> out.decimal("amount", ((CashMovement) activity).amount());
    }
    out.text("timestamp", EventTime.text(activity.timestamp()));
  }

  private static void writeFill(DocumentWriter out, Fill fill) throws IOException {
    out.text("symbol", fill.symbol());
    out.text("side", fill.side().name());
    out.decimal("shares", fill.shares());
    out.decimal("price", fill.price());
    out.decimal("fee", fill.fee());
    out.decimal("tax", fill.tax());
  }
}
