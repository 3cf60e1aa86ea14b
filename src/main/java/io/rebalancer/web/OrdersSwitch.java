package io.rebalancer.web;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.stream.OptionalTopics;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.ClusterView;
import jakarta.inject.Singleton;

/** Refuses what needs orders, while the service cannot make them. */
@Singleton
final class OrdersSwitch {
  private final StreamsRuntime runtime;
  private final Topics topics;
  private final ClusterView view;

  OrdersSwitch(StreamsRuntime runtime, Topics topics, ClusterView view) {
    this.runtime = runtime;
    this.topics = topics;
    this.view = view;
  }

  void check(Subscription subscription) {
    if (subscription.policy().orders() == Policy.Orders.OFF) {
      return;
    }
    OptionalTopics usable =
        runtime
            .optionalTopics()
            .orElseThrow(
                () -> ApiException.unavailable("The service is starting. Try again shortly."));
    if (!usable.orders()) {
      throw new InvalidInputException(
          "subscription.policy.orders",
          "is %s, but must be OFF, since the service cannot use the topic %s: its log says why"
              .formatted(subscription.policy().orders(), topics.orders()));
    }
    requireAllUpgraded();
  }

  /** An older instance would refuse such a subscription, and stop at an approval or a pause. */
  void requireAllUpgraded() {
    if (view.load().hasInstanceWithoutOrders()) {
      throw ApiException.unavailable(
          "An instance of an earlier release is running. Orders, approvals and pauses can be used"
              + " once every instance is upgraded.");
    }
  }
}
