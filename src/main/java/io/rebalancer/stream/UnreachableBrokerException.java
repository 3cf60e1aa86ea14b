package io.rebalancer.stream;

/** No broker responded. Unlike a refusal by the broker, this is worth retrying. */
final class UnreachableBrokerException extends ServiceException {
  private static final long serialVersionUID = 1;

  UnreachableBrokerException(String bootstrapServers) {
    super(
        "Cannot reach a Kafka broker at "
            + bootstrapServers
            + ": check that one is running there, and the address and security settings.");
  }
}
