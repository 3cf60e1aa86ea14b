package io.rebalancer.web;

import io.micronaut.context.annotation.Context;
import io.rebalancer.stream.BookReply;
import io.rebalancer.stream.BookRequests;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.view.ClusterView;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Connects requests to the books with their replies, which the view reads. */
@Context
final class BookCalls {
  private final BookRequests requests;
  private final ClusterView view;
  private final OrdersSwitch orders;

  BookCalls(
      StreamsRuntime runtime,
      KafkaClients clients,
      TopicProducer producer,
      Topics topics,
      ClusterView view,
      OrdersSwitch orders) {
    this.view = view;
    this.orders = orders;
    requests = new BookRequests(runtime, clients, producer, topics);
    view.onBookReply(requests::onReply);
  }

  /** Responds 503 unless every book can read a request, and this instance would see the reply. */
  BookRequests requests() {
    view.awaitCurrent();
    orders.requireAllUpgraded();
    return requests;
  }

  /** Waits for a reply. Returns null if none came in time, or Kafka did not confirm the request. */
  static @Nullable BookReply await(CompletableFuture<BookReply> reply) {
    return reply.exceptionally(unknown -> null).join();
  }
}
