package io.rebalancer.stream;

/**
 * A failure around the service, such as a port in use. Its message is one sentence for the user.
 */
public class ServiceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ServiceException(String sentence) {
    super(sentence);
  }

  /** Ends the sentence with the failure's root cause. */
  public ServiceException(String opening, Throwable failure) {
    super(opening + ": " + reason(failure) + ".");
  }

  /** The root cause in one line, with no full stop. */
  static String reason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = root.getMessage();
    return message == null
        ? root.getClass().getSimpleName()
        : message.strip().replaceAll("\\s+", " ").replaceAll("\\.$", "");
  }
}
