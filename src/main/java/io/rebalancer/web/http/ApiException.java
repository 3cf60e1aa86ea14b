package io.rebalancer.web.http;

import io.micronaut.http.HttpStatus;
import io.micronaut.http.exceptions.HttpStatusException;

/** An HTTP error, with a sentence for the caller. */
public final class ApiException extends HttpStatusException {
  private static final long serialVersionUID = 1;

  ApiException(HttpStatus status, String detail) {
    super(status, detail);
  }

  public static ApiException notFound(String what, String id) {
    return new ApiException(HttpStatus.NOT_FOUND, "There is no " + what + " \"" + id + "\".");
  }

  public static ApiException forbidden(String detail) {
    return new ApiException(HttpStatus.FORBIDDEN, detail);
  }

  public static ApiException conflict(String detail) {
    return new ApiException(HttpStatus.CONFLICT, detail);
  }

  /** A limit on concurrent work is reached, and the same request may succeed later. */
  public static ApiException busy(String detail) {
    return new ApiException(HttpStatus.TOO_MANY_REQUESTS, detail);
  }

  public static ApiException unavailable(String detail) {
    return new ApiException(HttpStatus.SERVICE_UNAVAILABLE, detail);
  }
}
