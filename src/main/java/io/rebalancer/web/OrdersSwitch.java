package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelPortfolio;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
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
    check("subscription.policy.orders", subscription.policy().orders().name());
  }

  void check(ModelPortfolio model) {
    JsonNode terms = Json.read(model.terms().getBytes(UTF_8), JsonNode.class);
    check("model.terms.policy.orders", terms.at("/policy/orders").asText(Policy.Orders.OFF.name()));
  }

  private void check(String field, String orders) {
    if (orders.equalsIgnoreCase(Policy.Orders.OFF.name())) {
      return;
    }
    if (!runtime.optionalTopics().orElseThrow(OrdersSwitch::starting).orders()) {
      throw new InvalidInputException(
          field,
          "is %s, but must be OFF, since the service cannot use the topic %s: its log says why"
              .formatted(orders, topics.orders()));
    }
    requireAllUpgraded();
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
