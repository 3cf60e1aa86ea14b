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
import org.jspecify.annotations.Nullable;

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
    return switch (type) {
      case FILL -> readFill(event, id, investorId, time);
      case CASH -> readCash(event, id, investorId, time);
    };
  }

  private static CashMovement readCash(JsonField event, String id, String investorId, long time) {
    refuseCharges(event);
    BigDecimal amount = event.get("amount").decimal();
    return event.build(() -> new CashMovement(id, investorId, amount, time));
  }

  private static Fill readFill(JsonField event, String id, String investorId, long time) {
    refuseMisspellings(event);
    String symbol = event.get("symbol").text();
    Side side = event.get("side").choice(Side.class);
    BigDecimal shares = event.get("shares").decimal();
    BigDecimal price = event.get("price").decimal();
    BigDecimal fee = event.get("fee", JsonField::decimal, BigDecimal.ZERO);
    BigDecimal tax = event.get("tax", JsonField::decimal, BigDecimal.ZERO);
    return event.build(() -> new Fill(id, investorId, symbol, side, shares, price, fee, tax, time));
  }

  private static void refuseCharges(JsonField event) {
    event
        .members(member -> member)
        .forEach(
            (field, member) -> {
              if (chargeMeantBy(field) != null && !member.isNothing()) {
                throw member.mustBe("left out where the type is CASH: take it off the amount");
              }
            });
  }

  private static void refuseMisspellings(JsonField event) {
    event
        .members(member -> member)
        .forEach(
            (field, member) -> {
              String meant = chargeMeantBy(field);
              if (meant != null
                  && !field.equals(meant)
                  && !event.has(meant)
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
