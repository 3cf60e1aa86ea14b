package io.rebalancer.stream;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Policy;

/**
 * Whether the service can use the topics that release 1 did not have. Without one, its feature is
 * off.
 */
public record OptionalTopics(boolean orders, boolean record, boolean models) {
  public static final OptionalTopics ALL = new OptionalTopics(true, true, true);

  /**
   * Throws {@link InvalidInputException} for the policy's field if it needs orders and they are
   * off.
   */
  public void requireOrders(Topics topics, String field, Policy policy) {
    if (!orders && policy.orders() != Policy.Orders.OFF) {
      throw new InvalidInputException(
          field + ".orders",
          "is %s, but must be OFF, since the service cannot use the topic %s: its log says why"
              .formatted(policy.orders(), topics.orders()));
    }
  }

  /** Throws {@link InvalidInputException} for the field if models are off. */
  public void requireModels(Topics topics, String field) {
    if (!models) {
      throw new InvalidInputException(
          field,
          "cannot be used: models are off, since the service cannot use the topic %s. Its log says why"
              .formatted(topics.models()));
    }
  }
}
