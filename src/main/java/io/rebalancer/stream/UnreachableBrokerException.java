package io.rebalancer.stream;

/** No broker answered. Unlike a refusal, this may pass. */
final class UnreachableBrokerException extends ServiceException {
  private static final long serialVersionUID = 1;

  UnreachableBrokerException(String bootstrapServers) {
    super(
        "Cannot reach a Kafka broker at "
            + bootstrapServers
            + ": check that one is running there, and the address and security settings.");
  }
}
