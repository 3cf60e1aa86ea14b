package io.rebalancer.stream;

/**
 * Whether the service can use the topics that release 1 did not have. Without one, its feature is
 * off.
 */
public record OptionalTopics(boolean orders, boolean record) {
  public static final OptionalTopics ALL = new OptionalTopics(true, true);
}
