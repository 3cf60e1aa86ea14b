package io.rebalancer.stream;

import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.MarketPause;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * An approval or a pause, as the payload of an {@link Envelope}, whose version covers this layout.
 *
 * @param replyId new for each attempt, so that a retry never takes an earlier attempt's refusal for
 *     its own answer
 */
record BookRequest(String replyId, Event event) {
  Envelope.Kind kind() {
    return event instanceof Approval ? Envelope.Kind.APPROVAL : Envelope.Kind.PAUSE;
  }

  byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeUTF(replyId);
      if (event instanceof Approval approval) {
        out.writeUTF(approval.requestId());
        out.writeUTF(approval.investorId());
        out.writeLong(approval.sequence());
        out.writeUTF(approval.user());
        out.writeLong(approval.timestamp());
      } else {
        MarketPause pause = (MarketPause) event;
        out.writeUTF(pause.marketId());
        out.writeBoolean(pause.paused());
        out.writeUTF(pause.user());
        out.writeBoolean(pause.reason() != null);
        if (pause.reason() != null) {
          out.writeUTF(pause.reason());
        }
        out.writeLong(pause.timestamp());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Stops the service on a failure, since a book that skipped a pause would go on trading. */
  static BookRequest of(Envelope envelope) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(envelope.payload()))) {
      return new BookRequest(
          in.readUTF(),
          envelope.kind() == Envelope.Kind.APPROVAL
              ? new Approval(in.readUTF(), in.readUTF(), in.readLong(), in.readUTF(), in.readLong())
              : new MarketPause(
                  in.readUTF(),
                  in.readBoolean(),
                  in.readUTF(),
                  in.readBoolean() ? in.readUTF() : null,
                  in.readLong()));
    } catch (IOException e) {
      throw new ServiceException("A request on its way to the books cannot be read", e);
    }
  }
}
