package io.rebalancer.avro;

/** The registry gave no usable answer, and may give one later. The message holds no secret. */
final class RegistryUnavailableException extends Exception {
  private static final long serialVersionUID = 1;

  RegistryUnavailableException(String reason) {
    super(reason);
  }
}
