package io.rebalancer.stream;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The replies that this instance is waiting for. Every instance reads every reply. */
final class PendingReplies {
  private final Map<String, CompletableFuture<BookReply>> byKey = new ConcurrentHashMap<>();

  /** Call it before sending the request. The result fails once the time is up. */
  CompletableFuture<BookReply> expect(String replyId, int book, Duration patience) {
    String key = BookReply.key(replyId, book);
    CompletableFuture<BookReply> reply = new CompletableFuture<>();
    byKey.put(key, reply);
    return reply
        .orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
        .whenComplete((any, failure) -> byKey.remove(key));
  }

  void complete(String key, byte[] value) {
    CompletableFuture<BookReply> reply = byKey.get(key);
    if (reply != null) {
      reply.complete(BookReply.decode(value));
    }
  }
}
