package io.rebalancer.stream;

import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketDeletion;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.ModelDeletion;
import io.rebalancer.book.event.ModelUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.Unsubscription;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.ModelJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Market;
import io.rebalancer.store.PriceCodec;
import io.rebalancer.store.SourceRecordFormat;
import io.rebalancer.store.StateCodec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A validated input in the repartition topic. A later release may find these there, so the layout
 * has a version.
 *
 * @param payload a market or prices in their stored form, since every book reads them; a {@link
 *     BookRequest}; any other document as it arrived; or nothing, for a deletion
 * @param moved whether it was still unread when the number of books changed. The read positions
 *     already include it, so they cannot tell whether it has been applied.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Envelope(
    Kind kind, SourceRecord source, byte[] payload, @Nullable WriteId writeId, boolean moved) {
  /**
   * Written unless there is a write id, so that older instances can read it during a rolling
   * upgrade.
   */
  private static final int PLAIN_VERSION = 1;

  private static final int VERSION_WITH_WRITE_ID = 2;

  private static final int MOVED_VERSION = 3;

  /** For approvals and pauses only. An older instance stops at one, and does not skip it. */
  private static final int REQUEST_VERSION = 4;

  /** For models only, with the same effect. */
  private static final int MODEL_VERSION = 5;

  /** For {@link ActivityHolds} only, with the same effect. */
  private static final int HOLD_VERSION = 6;

  Envelope(Kind kind, SourceRecord source, byte[] payload) {
    this(kind, source, payload, null, false);
  }

  Envelope with(@Nullable WriteId id) {
    return new Envelope(kind, source, payload, id, moved);
  }

  Envelope asMoved() {
    return new Envelope(kind, source, payload, writeId, true);
  }

  /** These names are stored, so they never change. */
  enum Kind {
    MARKET,
    MARKET_DELETION,
    SUBSCRIPTION,
    UNSUBSCRIPTION,
    PRICES,
    ACTIVITY,
    APPROVAL,
    PAUSE,
    MODEL,
    MODEL_DELETION,
    ACTIVITY_HOLD,
    ACTIVITY_RELEASE;

    /** These are for {@link ActivityHolds}, and carry no event. */
    boolean isAboutHold() {
      return this == ACTIVITY_HOLD || this == ACTIVITY_RELEASE;
    }

    /** A request comes from the API and not from an input topic, and gets a reply. */
    boolean isRequest() {
      return this == APPROVAL || this == PAUSE;
    }
  }

  static Envelope of(BookRequest request, SourceRecord source) {
    return new Envelope(request.kind(), source, request.encode());
  }

  /** Whether only the book's read positions can tell that it has not been applied before. */
  boolean hasReadPosition() {
    return !moved && !kind.isRequest();
  }

  static Envelope of(Market market, SourceRecord source) {
    MarketState state = new MarketState(market.marketId(), market, source.timestamp(), 0);
    return new Envelope(Kind.MARKET, source, StateCodec.encode(state));
  }

  /**
   * Decodes the event. Its timestamps were checked against the clock at intake, and are not checked
   * again.
   */
  Event event() {
    long time = source.timestamp();
    return switch (kind) {
      case MARKET ->
          new MarketUpdate(
              Objects.requireNonNull(((MarketState) stored(StateCodec::decode)).market()), time);
      case MARKET_DELETION -> new MarketDeletion(Objects.requireNonNull(source.key()), time);
      case SUBSCRIPTION -> SubscriptionDocument.read(payload).toEvent(time);
      case UNSUBSCRIPTION -> new Unsubscription(Objects.requireNonNull(source.key()), time);
      case MODEL -> new ModelUpdate(ModelJson.read(payload), time);
      case MODEL_DELETION -> new ModelDeletion(Objects.requireNonNull(source.key()), time);
      case PRICES -> stored(PriceCodec::decode);
      case ACTIVITY -> ActivityJson.readEvent(payload, time, Long.MAX_VALUE);
      case APPROVAL, PAUSE -> BookRequest.of(this).event();
      case ACTIVITY_HOLD, ACTIVITY_RELEASE ->
          throw new IllegalStateException(kind + " is no event.");
    };
  }

  /**
   * Stops the service on a failure, since a book that skipped the event would differ from the
   * others.
   */
  private <T> T stored(Function<byte[], T> decoder) {
    try {
      return decoder.apply(payload);
    } catch (IllegalStateException e) {
      throw new ServiceException("An event on its way to the books cannot be read", e);
    }
  }

  byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(payload.length + 256);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(version());
      out.writeUTF(kind.name());
      SourceRecordFormat.writeFixedWidth(out, source);
      if (version() >= MOVED_VERSION) {
        out.writeBoolean(writeId != null);
      }
      if (writeId != null) {
        out.writeUTF(writeId.id());
        out.writeLong(writeId.digest());
      }
      out.write(payload);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private int version() {
    if (kind.isAboutHold()) {
      return HOLD_VERSION;
    }
    if (kind == Kind.MODEL || kind == Kind.MODEL_DELETION) {
      return MODEL_VERSION;
    }
    if (kind.isRequest()) {
      return REQUEST_VERSION;
    }
    if (moved) {
      return MOVED_VERSION;
    }
    return writeId == null ? PLAIN_VERSION : VERSION_WITH_WRITE_ID;
  }

  static Envelope decode(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      int version = in.readByte();
      if (version < PLAIN_VERSION || version > HOLD_VERSION) {
        throw new ServiceException("An event comes from a later release: upgrade this instance.");
      }
      Kind kind = Kind.valueOf(in.readUTF());
      SourceRecord source = SourceRecordFormat.readFixedWidth(in);
      boolean moved = version == MOVED_VERSION;
      boolean hasId =
          version >= MOVED_VERSION ? in.readBoolean() : version == VERSION_WITH_WRITE_ID;
      WriteId id = hasId ? new WriteId(in.readUTF(), in.readLong()) : null;
      return new Envelope(kind, source, in.readNBytes(in.available()), id, moved);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
