package io.rebalancer.book.event;

/**
 * The {@code type} field of an activity, with one constant for each record that implements {@link
 * Activity}, apart from a {@link Correction}. A switch over it has no default case, so that {@code
 * mvn -Plint} fails where a new type is not handled.
 */
public enum ActivityType {
  FILL,
  CASH,
  DIVIDEND,
  TRANSFER,
  EXCHANGE,
  SPIN_OFF,
  RETURN_OF_CAPITAL,
  CANCEL
}
