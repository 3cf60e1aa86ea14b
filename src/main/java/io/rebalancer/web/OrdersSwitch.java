package io.rebalancer.web;

import io.rebalancer.json.ModelJson;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.LoadReport;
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
    check("subscription.policy", subscription.policy());
  }

  void check(ModelPortfolio model) {
    check("model.terms.policy", ModelJson.policyOf(model));
  }

  private void check(String field, Policy policy) {
    if (policy.orders() != Policy.Orders.OFF) {
      runtime
          .optionalTopics()
          .orElseThrow(OrdersSwitch::starting)
          .requireOrders(topics, field, policy);
      requireAllUpgraded();
    }
  }

  static ApiException starting() {
    return ApiException.unavailable("The service is starting. Try again shortly.");
  }

  /** An older instance would refuse such a subscription, and stop at an approval or a pause. */
  void requireAllUpgraded() {
    if (view.load().hasInstanceOlderThan(LoadReport.FIRST_WITH_ORDERS)) {
      throw ApiException.unavailable(
          "An instance of an earlier release is running. Orders, approvals and pauses can be used"
              + " once every instance is upgraded.");
    }
  }
}
