package io.rebalancer.model;

/** Thrown for invalid input. The message names the field, its value and what is allowed. */
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String field;
  private final String reason;

  /**
   * Reports an invalid field.
   *
   * @param field a path such as {@code limits.maxWeight}, or empty for the whole value
   * @param reason the rest of the message, such as "is 30, but must be a fraction"
   */
  public InvalidInputException(String field, String reason) {
    super(field.isEmpty() ? reason : field + " " + reason);
    this.field = field;
    this.reason = reason;
  }

  public String field() {
    return field;
  }

  public String reason() {
    return reason;
  }

  /**
   * Returns this error with a parent path in front: {@code maxWeight} within {@code limits} becomes
   * {@code limits.maxWeight}.
   */
  public InvalidInputException within(String path) {
    if (path.isEmpty()) {
      return this;
    }
    boolean joins = field.isEmpty() || field.startsWith("[");
    return new InvalidInputException(joins ? path + field : path + "." + field, reason);
  }
}
