package io.rebalancer.json;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.Cancellation;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.ClockSkew;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Dividend;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Exchange;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.OrderEnd;
import io.rebalancer.book.event.OrderIds;
import io.rebalancer.book.event.ReturnOfCapital;
import io.rebalancer.book.event.SpinOff;
import io.rebalancer.book.event.Transfer;
import io.rebalancer.model.Side;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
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
   * Reads an {@link Activity} or an {@link OrderEnd}, whose timestamp defaults to the record's.
   *
   * @throws InvalidInputException if the event is invalid
   */
  public static Event readEvent(byte[] json, long recordTimestamp, long now) {
    JsonField event = JsonField.parse("activity", json);
    return event.get("type").isText(OrderEnd.TYPE::equals)
        ? OrderJson.readEnd(event, EventTime.read(event, recordTimestamp, now))
        : read(event, recordTimestamp, now);
  }

  /** As {@link #readEvent}, for a document that is known not to be an {@code ORDER_END}. */
  public static Activity read(byte[] json, long recordTimestamp, long now) {
    return read(JsonField.parse("activity", json), recordTimestamp, now);
  }

  private static Activity read(JsonField event, long recordTimestamp, long now) {
    String id = event.get("activityId").text();
    String investorId = event.get("investorId").text();
    ActivityType type = event.get("type").choice(ActivityType.class, OrderEnd.TYPE);
    long time = EventTime.read(event, recordTimestamp, now);
    refuseUnreadCharges(event, type);
    Activity activity =
        switch (type) {
          case FILL -> readFill(event, id, investorId, time);
          case CASH -> readCash(event, id, investorId, time);
          case DIVIDEND -> readDividend(event, id, investorId, time);
          case TRANSFER -> readTransfer(event, id, investorId, time);
          case EXCHANGE -> readExchange(event, id, investorId, time);
          case SPIN_OFF -> readSpinOff(event, id, investorId, time);
          case RETURN_OF_CAPITAL -> readReturnOfCapital(event, id, investorId, time);
          case CANCEL -> readCancellation(event, id, investorId, time);
        };
    String replaces = event.find("replaces", JsonField::text);
    return replaces == null
        ? activity
        : event.build(() -> new Correction(activity, replaces, event.has("timestamp")));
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
    BigDecimal settled = event.find("settledAmount", JsonField::decimal);
    BigDecimal rate = event.find("exchangeRate", JsonField::decimal);
    List<Fill.NamedLot> lots =
        event.get("taxLots", list -> list.items(ActivityJson::readLot), List.of());
    // Brokers put ids of their own here, of any type.
    JsonField order = event.get("orderId");
    String orderId = order.isText(OrderIds::isIssued) ? order.text() : null;
    return event.build(
        () ->
            new Fill(
                id,
                investorId,
                symbol,
                side,
                shares,
                price,
                fee,
                tax,
                settled,
                rate,
                lots,
                time,
                orderId));
  }

  /** Other fields are ignored, so that a trade's {@code taxLots} can be sent as they are. */
  private static Fill.NamedLot readLot(JsonField lot) {
    String id = lot.get("id").text();
    BigDecimal shares = lot.get("shares").decimal();
    return lot.build(() -> new Fill.NamedLot(id, shares));
  }

  private static Dividend readDividend(JsonField event, String id, String investorId, long time) {
    String symbol = event.find("symbol", JsonField::text);
    BigDecimal amount = event.get("amount").decimal();
    BigDecimal tax = event.get("tax", JsonField::decimal, BigDecimal.ZERO);
    return event.build(() -> new Dividend(id, investorId, symbol, amount, tax, time));
  }

  private static Transfer readTransfer(JsonField event, String id, String investorId, long time) {
    String symbol = event.get("symbol").text();
    BigDecimal shares = event.get("shares").decimal();
    BigDecimal basis = event.find("costBasis", JsonField::decimal);
    LocalDate acquired = event.find("acquired", JsonField::date);
    if (acquired != null && acquired.isAfter(ClockSkew.latestDate(time))) {
      throw event
          .get("acquired")
          .invalid(
              "is %s for %s, which is in the future: it must be on or before the transfer, %s"
                  .formatted(acquired, symbol, EventTime.text(time)));
    }
    return event.build(() -> new Transfer(id, investorId, symbol, shares, basis, acquired, time));
  }

  private static Exchange readExchange(JsonField event, String id, String investorId, long time) {
    String symbol = event.get("symbol").text();
    String into = event.get("into").text();
    BigDecimal ratio = event.get("ratio", JsonField::decimal, BigDecimal.ONE);
    return event.build(() -> new Exchange(id, investorId, symbol, into, ratio, time));
  }

  private static SpinOff readSpinOff(JsonField event, String id, String investorId, long time) {
    String symbol = event.get("symbol").text();
    String into = event.get("into").text();
    BigDecimal ratio = event.get("ratio").decimal();
    BigDecimal basisShare = event.get("basisShare").decimal();
    return event.build(() -> new SpinOff(id, investorId, symbol, into, ratio, basisShare, time));
  }

  private static ReturnOfCapital readReturnOfCapital(
      JsonField event, String id, String investorId, long time) {
    String symbol = event.get("symbol").text();
    BigDecimal perShare = event.get("perShare").decimal();
    return event.build(() -> new ReturnOfCapital(id, investorId, symbol, perShare, time));
  }

  private static Cancellation readCancellation(
      JsonField event, String id, String investorId, long time) {
    String cancels = event.get("cancels").text();
    return event.build(() -> new Cancellation(id, investorId, cancels, time));
  }

  private static Set<String> chargesOf(ActivityType type) {
    return switch (type) {
      case FILL -> Set.of("fee", "tax");
      case DIVIDEND -> Set.of("tax");
      case CASH, TRANSFER, EXCHANGE, SPIN_OFF, RETURN_OF_CAPITAL -> Set.of();
      // A broker may repeat the fields of the fill that it cancels.
      case CANCEL -> Set.copyOf(CHARGES.values());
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
        String remedy = type == ActivityType.CASH ? "take it off the amount" : "send it as CASH";
        throw value.mustBe("left out where the type is " + type + ": " + remedy);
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
    boolean dated = true;
    if (activity instanceof Correction correction) {
      writeFields(out, correction.activity());
      out.text("replaces", correction.replaces());
      dated = correction.dated();
    } else {
      writeFields(out, activity);
    }
    out.text("timestamp", dated ? EventTime.text(activity.timestamp()) : null);
  }

  private static void writeFields(DocumentWriter out, Activity activity) throws IOException {
    out.text("activityId", activity.activityId());
    out.text("investorId", activity.investorId());
    out.text("type", activity.type().name());
    switch (activity.type()) {
      case FILL -> writeFill(out, (Fill) activity);
      case CASH -> out.decimal("amount", ((CashMovement) activity).amount());
      case DIVIDEND -> writeDividend(out, (Dividend) activity);
      case TRANSFER -> writeTransfer(out, (Transfer) activity);
      case EXCHANGE -> writeExchange(out, (Exchange) activity);
      case SPIN_OFF -> writeSpinOff(out, (SpinOff) activity);
      case RETURN_OF_CAPITAL -> writeReturnOfCapital(out, (ReturnOfCapital) activity);
      case CANCEL -> out.text("cancels", ((Cancellation) activity).cancels());
    }
  }

  private static void writeFill(DocumentWriter out, Fill fill) throws IOException {
    out.text("symbol", fill.symbol());
    out.text("side", fill.side().name());
    out.decimal("shares", fill.shares());
    out.decimal("price", fill.price());
    out.decimal("fee", fill.fee());
    out.decimal("tax", fill.tax());
    out.decimal("settledAmount", fill.settledAmount());
    out.decimal("exchangeRate", fill.exchangeRate());
    out.text("orderId", fill.orderId());
    if (!fill.taxLots().isEmpty()) {
      out.objects("taxLots", fill.taxLots(), ActivityJson::writeLot);
    }
  }

  private static void writeLot(DocumentWriter out, Fill.NamedLot lot) throws IOException {
    out.text("id", lot.id());
    out.decimal("shares", lot.shares());
  }

  private static void writeDividend(DocumentWriter out, Dividend dividend) throws IOException {
    out.text("symbol", dividend.symbol());
    out.decimal("amount", dividend.amount());
    out.decimal("tax", dividend.tax());
  }

  private static void writeTransfer(DocumentWriter out, Transfer transfer) throws IOException {
    out.text("symbol", transfer.symbol());
    out.decimal("shares", transfer.shares());
    out.decimal("costBasis", transfer.costBasis());
    out.date("acquired", transfer.acquired());
  }

  private static void writeExchange(DocumentWriter out, Exchange exchange) throws IOException {
    out.text("symbol", exchange.symbol());
    out.text("into", exchange.into());
    out.decimal("ratio", exchange.ratio());
  }

  private static void writeSpinOff(DocumentWriter out, SpinOff spinOff) throws IOException {
    out.text("symbol", spinOff.symbol());
    out.text("into", spinOff.into());
    out.decimal("ratio", spinOff.ratio());
    out.decimal("basisShare", spinOff.basisShare());
  }

  private static void writeReturnOfCapital(DocumentWriter out, ReturnOfCapital payment)
      throws IOException {
    out.text("symbol", payment.symbol());
    out.decimal("perShare", payment.perShare());
  }
}
