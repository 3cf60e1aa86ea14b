package io.rebalancer.store;

import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.store.RecordEntry.FilledShares;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.RecordedDecision;
import io.rebalancer.store.RecordEntry.RecordedGap;
import io.rebalancer.store.RecordEntry.RecordedMarket;
import io.rebalancer.store.RecordEntry.RecordedOutcome;
import io.rebalancer.store.RecordEntry.RecordedPart;
import io.rebalancer.store.RecordEntry.RecordedPause;
import io.rebalancer.store.RecordEntry.RecordedStatus;
import io.rebalancer.store.RecordEntry.RecordedUntrackedEnd;
import io.rebalancer.store.RecordEntry.SourceOffset;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Encodes and decodes the values of the record topic. A new type of entry needs a new version. */
public final class RecordEntryCodec {
  private static final int MARKET = 'M';
  private static final int DECISION = 'D';
  private static final int OUTCOME = 'O';
  private static final int ACTIVITY = 'A';
  private static final int STATUS = 'S';
  private static final int PAUSE = 'H';
  private static final int UNTRACKED_END = 'E';
  private static final int GAP = 'G';
  private static final int PART = 'P';

  /** More than a part's own fields take. */
  private static final int PART_FIELDS_BYTES = 64;

  private RecordEntryCodec() {}

  /** Encodes an entry as one value, or as several parts if it has more than this many bytes. */
  public static List<byte[]> encode(RecordEntry entry, int maxBytes) {
    byte[] whole = encode(entry);
    if (whole.length <= maxBytes) {
      return List.of(whole);
    }
    int size = maxBytes - PART_FIELDS_BYTES;
    int count = (whole.length - 1) / size + 1;
    String key = UUID.randomUUID().toString();
    List<byte[]> parts = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      int from = index * size;
      ByteBuffer content = ByteBuffer.wrap(whole, from, Math.min(size, whole.length - from));
      parts.add(encode(new RecordedPart(key, index, count, content)));
    }
    return parts;
  }

  public static byte[] encode(RecordEntry entry) {
    Encoder out = new Encoder(ValueKind.RECORD_ENTRY);
    if (entry instanceof RecordedMarket market) {
      out.octet(MARKET).text(market.version()).text(market.marketId()).text(market.document());
    } else if (entry instanceof RecordedDecision decision) {
      write(out.octet(DECISION), decision);
    } else if (entry instanceof RecordedOutcome ended) {
      write(out.octet(OUTCOME), ended.outcome());
    } else if (entry instanceof RecordedActivity activity) {
      write(out.octet(ACTIVITY), activity);
    } else if (entry instanceof RecordedStatus status) {
      out.octet(STATUS).text(status.key()).text(status.status());
    } else if (entry instanceof RecordedPause paused) {
      PauseFormat.write(out.octet(PAUSE), paused.pause());
    } else if (entry instanceof RecordedUntrackedEnd end) {
      out.octet(UNTRACKED_END).text(end.key()).text(end.investorId()).text(end.orderId());
      out.optional(end.reason(), Encoder::text).varLong(end.timestamp());
    } else if (entry instanceof RecordedGap gap) {
      out.octet(GAP).text(gap.description());
    } else {
      RecordedPart part = (RecordedPart) entry;
      out.octet(PART).text(part.key()).varLong(part.index()).varLong(part.count());
      out.block(part.bytes());
    }
    return out.toBytes();
  }

  /**
   * Reads a value.
   *
   * @throws LaterFormatException if a later release wrote it
   * @throws IllegalStateException if it is damaged
   */
  public static RecordEntry decode(byte[] value) {
    return Decoder.read(value, in -> read(in.expect(ValueKind.RECORD_ENTRY)));
  }

  private static RecordEntry read(Decoder in) {
    int type = in.octet();
    return switch (type) {
      case MARKET -> new RecordedMarket(in.text(), in.text(), in.text());
      case DECISION -> readDecision(in);
      case OUTCOME -> new RecordedOutcome(readOutcome(in));
      case ACTIVITY -> readActivity(in);
      case STATUS -> new RecordedStatus(in.text(), in.text());
      case PAUSE -> new RecordedPause(PauseFormat.read(in));
      case UNTRACKED_END ->
          new RecordedUntrackedEnd(
              in.text(), in.text(), in.text(), in.optional(Decoder::text), in.varLong());
      case GAP -> new RecordedGap(in.text());
      case PART ->
          new RecordedPart(
              in.text(), (int) in.varLong(), (int) in.varLong(), ByteBuffer.wrap(in.block()));
      default -> throw Decoder.unknownKind(type);
    };
  }

  private static void write(Encoder out, RecordedDecision decision) {
    CauseFormat.write(out.text(decision.marketVersion()), decision.cause())
        .optional(decision.approvedBy(), Encoder::text)
        .varLong(decision.timestamp())
        .optional(decision.allocation(), Encoder::text)
        .optional(decision.problem(), Encoder::text)
        .list(decision.orders(), Encoder::text);
  }

  private static RecordedDecision readDecision(Decoder in) {
    return new RecordedDecision(
        in.text(),
        CauseFormat.read(in),
        in.optional(Decoder::text),
        in.varLong(),
        in.optional(Decoder::text),
        in.optional(Decoder::text),
        in.list(Decoder::text));
  }

  private static void write(Encoder out, OrderOutcome outcome) {
    out.text(outcome.investorId())
        .varLong(outcome.sequence())
        .text(outcome.orderId())
        .text(outcome.state().name())
        .optional(outcome.reason(), Encoder::text)
        .varLong(outcome.timestamp());
  }

  private static OrderOutcome readOutcome(Decoder in) {
    return new OrderOutcome(
        in.text(),
        in.varLong(),
        in.text(),
        OrderState.valueOf(in.text()),
        in.optional(Decoder::text),
        in.varLong());
  }

  private static void write(Encoder out, RecordedActivity line) {
    out.text(line.key())
        .text(line.investorId())
        .text(line.type())
        .text(line.status())
        .varLong(line.occurredAt())
        .varLong(line.receivedAt())
        .optional(line.activityId(), Encoder::text)
        .optional(line.madeBy(), Encoder::text)
        .optional(
            line.source(),
            (to, source) ->
                to.text(source.topic()).varLong(source.partition()).varLong(source.offset()))
        .optional(line.orderId(), Encoder::text)
        .optional(
            line.fill(),
            (to, fill) ->
                to.text(fill.symbol())
                    .text(fill.side())
                    .decimal(fill.shares())
                    .flag(fill.isCorrection()))
        .optional(line.document(), Encoder::text);
  }

  private static RecordedActivity readActivity(Decoder in) {
    return new RecordedActivity(
        in.text(),
        in.text(),
        in.text(),
        in.text(),
        in.varLong(),
        in.varLong(),
        in.optional(Decoder::text),
        in.optional(Decoder::text),
        in.optional(from -> new SourceOffset(from.text(), (int) from.varLong(), from.varLong())),
        in.optional(Decoder::text),
        in.optional(
            from -> new FilledShares(from.text(), from.text(), from.decimal(), from.flag())),
        in.optional(Decoder::text));
  }
}
