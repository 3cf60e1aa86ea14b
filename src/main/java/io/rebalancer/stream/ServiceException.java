package io.rebalancer.stream;

/**
 * A failure of the service's environment, such as a port in use. Its message is one sentence for
 * the user.
 */
public class ServiceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ServiceException(String sentence) {
    super(sentence);
  }

  /** Ends the sentence with the failure's {@link #reason}, and keeps the failure as the cause. */
  public ServiceException(String opening, Throwable failure) {
    super(opening + ": " + reason(failure) + ".", failure);
  }

  /**
   * The root cause's message on one line, with no full stop. A {@code ServiceException} in the
   * chain counts as the root, since its message already ends with its own reason.
   */
  static String reason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null && !(root instanceof ServiceException)) {
      root = root.getCause();
    }
    String message = root.getMessage();
    return message == null
        ? root.getClass().getSimpleName()
        : message.strip().replaceAll("\\s+", " ").replaceAll("\\.$", "");
  }
}
