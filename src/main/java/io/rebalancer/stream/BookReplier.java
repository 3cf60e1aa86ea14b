package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.market.PauseState;
import io.rebalancer.book.order.ApprovalResult;
import io.rebalancer.store.PauseView;
import java.util.List;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Answers the request that a book is applying, in the transaction of what the request changes. */
final class BookReplier {
  private final RecordForwarder forwarder;
  private final KeyValueStore<String, byte[]> store;
  private @Nullable Envelope request;

  BookReplier(RecordForwarder forwarder, KeyValueStore<String, byte[]> store) {
    this.store = store;
    this.forwarder = forwarder;
  }

  /** Call it for each envelope, before the book applies it. */
  void begin(Envelope envelope) {
    request = envelope.kind().isRequest() ? envelope : null;
  }

  void approvalAnswered(ApprovalResult result) {
    String refusal = result.refusal();
    if (refusal != null) {
      forwarder.reject(requireNonNull(request).source(), refusal);
    }
    send(new BookReply(BookReply.VERSION, result.orderIds(), result.cutSymbols(), refusal, 0));
  }

  /** The book has applied the envelope, or skipped it as a repeat. */
  void finished() {
    if (request != null && request.kind() == Envelope.Kind.PAUSE) {
      String marketId = ((MarketPause) request.event()).marketId();
      MarketPause inForce = PauseView.decode(store.get(PauseState.KEY_PREFIX + marketId));
      send(new BookReply(BookReply.VERSION, List.of(), List.of(), null, inForce.timestamp()));
    }
  }

  void refused(String error) {
    send(new BookReply(BookReply.VERSION, List.of(), List.of(), error, 0));
  }

  private void send(BookReply reply) {
    if (request != null) {
      int book = forwarder.context().taskId().partition();
      String key = BookReply.key(BookRequest.of(request).replyId(), book);
      forwarder.send(forwarder.topics().instances(), key, reply.encode());
      request = null;
    }
  }
}
