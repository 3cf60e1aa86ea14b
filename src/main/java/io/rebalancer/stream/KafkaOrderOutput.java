package io.rebalancer.stream;

import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;

/** Sends a book's orders to their topic. */
final class KafkaOrderOutput {
  /** Upper bounds on a stored price: with its rate and time, and per character of its symbol. */
  private static final long PRICE_BYTES = 64;

  private static final long SYMBOL_CHARACTER_BYTES = 3;

  private final RecordForwarder forwarder;
  private final RecordLimit limit;
  private final RecordLimit orderLimit;
  private final boolean hasTopic;

  KafkaOrderOutput(RecordForwarder forwarder, TopicSetup.TopicLayout layout) {
    this.forwarder = forwarder;
    this.limit = layout.limit();
    this.orderLimit = layout.orderLimit();
    this.hasTopic = layout.optional().orders();
  }

  boolean hasTopic() {
    return hasTopic;
  }

  Allocation asPublished(Allocation allocation, Market market) {
    byte[] json = AllocationJson.write(allocation);
    long prices =
        market.assets().stream()
            .mapToLong(asset -> PRICE_BYTES + SYMBOL_CHARACTER_BYTES * asset.symbol().length())
            .sum();
    limit.check(json.length + prices);
    orderLimit.check(json.length);
    return AllocationJson.read(json);
  }

  void send(OrderBatch batch) {
    String topic = forwarder.topics().orders();
    if (!hasTopic) {
      // The book would wait for ever for orders that nobody got.
      throw new ServiceException("A book has made orders, but cannot use the topic " + topic + ".");
    }
    for (Order order : batch.orders()) {
      forwarder.send(topic, order.investorId(), OrderJson.write(order));
    }
    forwarder.statistics().orders.add(batch.orders().size());
  }
}
