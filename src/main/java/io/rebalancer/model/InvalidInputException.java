package io.rebalancer.model;

/** Input that cannot be meant. It names the field, the value and what would be right. */
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String field;
  private final String reason;

  /**
   * Reports a bad field.
   *
   * @param field a path such as {@code limits.maxWeight}, or empty for the whole value
   * @param reason the rest of a sentence that starts with the path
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

  /** The same fault, seen from the value that holds this one at {@code path}. */
  public InvalidInputException within(String path) {
    if (path.isEmpty()) {
      return this;
    }
    boolean joins = field.isEmpty() || field.startsWith("[");
    return new InvalidInputException(joins ? path + field : path + "." + field, reason);
  }
}
