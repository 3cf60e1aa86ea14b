package io.rebalancer.web;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.ApiException;
import jakarta.inject.Singleton;

/** Refuses what needs orders, where the service cannot use their topic. */
@Singleton
final class OrdersSwitch {
  private final StreamsRuntime runtime;
  private final Topics topics;

  OrdersSwitch(StreamsRuntime runtime, Topics topics) {
    this.runtime = runtime;
    this.topics = topics;
  }

  void check(Subscription subscription) {
    if (subscription.policy().orders() != Policy.Orders.OFF && !isOn()) {
      throw new InvalidInputException(
          "subscription.policy.orders", "must be OFF, since " + cause());
    }
  }

  private boolean isOn() {
    return runtime
        .optionalTopics()
        .orElseThrow(() -> ApiException.unavailable("The service is starting: try again shortly."))
        .orders();
  }

  private String cause() {
    return "the service cannot use the topic " + topics.orders() + " (its log says why)";
  }
}
