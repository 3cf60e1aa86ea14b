package io.rebalancer.store;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.Cancellation;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Dividend;
import io.rebalancer.book.event.Exchange;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.ReturnOfCapital;
import io.rebalancer.book.event.SpinOff;
import io.rebalancer.book.event.Transfer;
import io.rebalancer.model.Side;
import java.util.List;

/** The stored form of an {@link Activity}, which is part of a journal entry. */
final class ActivityFormat {
  private ActivityFormat() {}

  private static char tag(ActivityType type) {
    return switch (type) {
      case FILL -> 'F';
      case CASH -> 'C';
      case DIVIDEND -> 'D';
      case TRANSFER -> 'T';
      case EXCHANGE -> 'E';
      case SPIN_OFF -> 'S';
      case RETURN_OF_CAPITAL -> 'R';
      case CANCEL -> 'X';
    };
  }

  private static ActivityType typeWithTag(int tag) {
    for (ActivityType type : ActivityType.values()) {
      if (tag(type) == tag) {
        return type;
      }
    }
    throw Decoder.unknownKind(tag);
  }

  static Encoder write(Encoder out, Activity sent) {
    Correction correction = sent instanceof Correction wrapper ? wrapper : null;
    Activity activity = correction == null ? sent : correction.activity();
    out.octet(tag(activity.type())).text(activity.activityId()).text(activity.investorId());
    return writeOwnFields(out, activity)
        .varLong(activity.timestamp())
        .optional(correction, (to, each) -> to.text(each.replaces()).flag(each.dated()));
  }

  private static Encoder writeOwnFields(Encoder out, Activity activity) {
    return switch (activity.type()) {
      case FILL -> writeFill(out, (Fill) activity);
      case CASH -> out.decimal(((CashMovement) activity).amount());
      case DIVIDEND -> {
        Dividend dividend = (Dividend) activity;
        yield out.optional(dividend.symbol(), Encoder::text)
            .decimal(dividend.amount())
            .decimal(dividend.tax());
      }
      case TRANSFER -> {
        Transfer transfer = (Transfer) activity;
        yield out.text(transfer.symbol())
            .decimal(transfer.shares())
            .optional(transfer.costBasis(), Encoder::decimal)
            .optional(transfer.acquired(), Encoder::date);
      }
      case EXCHANGE -> {
        Exchange exchange = (Exchange) activity;
        yield out.text(exchange.symbol()).text(exchange.into()).decimal(exchange.ratio());
      }
      case SPIN_OFF -> {
        SpinOff spinOff = (SpinOff) activity;
        yield out.text(spinOff.symbol())
            .text(spinOff.into())
            .decimal(spinOff.ratio())
            .decimal(spinOff.basisShare());
      }
      case RETURN_OF_CAPITAL -> {
        ReturnOfCapital payment = (ReturnOfCapital) activity;
        yield out.text(payment.symbol()).decimal(payment.perShare());
      }
      case CANCEL -> out.text(((Cancellation) activity).cancels());
    };
  }

  private static Encoder writeFill(Encoder out, Fill fill) {
    return out.text(fill.symbol())
        .text(fill.side().name())
        .decimal(fill.shares())
        .decimal(fill.price())
        .decimal(fill.fee())
        .decimal(fill.tax())
        .optional(fill.settledAmount(), Encoder::decimal)
        .optional(fill.exchangeRate(), Encoder::decimal)
        .list(fill.taxLots(), (to, lot) -> to.text(lot.id()).decimal(lot.shares()))
        .optional(fill.orderId(), Encoder::text);
  }

  static Activity read(Decoder in) {
    ActivityType type = typeWithTag(in.octet());
    String id = in.text();
    String investorId = in.text();
    Activity activity =
        switch (type) {
          case FILL -> readFill(in, id, investorId);
          case CASH -> new CashMovement(id, investorId, in.decimal(), in.varLong());
          case DIVIDEND ->
              new Dividend(
                  id,
                  investorId,
                  in.optional(Decoder::name),
                  in.decimal(),
                  in.decimal(),
                  in.varLong());
          case TRANSFER ->
              new Transfer(
                  id,
                  investorId,
                  in.name(),
                  in.decimal(),
                  in.optional(Decoder::decimal),
                  in.optional(Decoder::date),
                  in.varLong());
          case EXCHANGE ->
              new Exchange(id, investorId, in.name(), in.name(), in.decimal(), in.varLong());
          case SPIN_OFF ->
              new SpinOff(
                  id, investorId, in.name(), in.name(), in.decimal(), in.decimal(), in.varLong());
          case RETURN_OF_CAPITAL ->
              new ReturnOfCapital(id, investorId, in.name(), in.decimal(), in.varLong());
          case CANCEL -> new Cancellation(id, investorId, in.text(), in.varLong());
        };
    return in.version() >= 3 && in.flag()
        ? new Correction(activity, in.text(), in.flag())
        : activity;
  }

  private static Fill readFill(Decoder in, String id, String investorId) {
    boolean old = in.version() < 3;
    return new Fill(
            id,
            investorId,
            in.name(),
            Side.valueOf(in.text()),
            in.decimal(),
            in.decimal(),
            in.decimal(),
            in.decimal(),
            old ? null : in.optional(Decoder::decimal),
            old ? null : in.optional(Decoder::decimal),
            old ? List.of() : in.list(from -> new Fill.NamedLot(from.text(), from.decimal())),
            0,
            in.version() < 4 ? null : in.optional(Decoder::text))
        .withTimestamp(in.varLong());
  }
}
