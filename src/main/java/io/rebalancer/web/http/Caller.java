package io.rebalancer.web.http;

import io.micronaut.http.HttpRequest;

/** Who sent a request. */
public final class Caller {
  private static final String ATTRIBUTE = Caller.class.getName();

  private Caller() {}

  static void set(HttpRequest<?> request, String name) {
    request.setAttribute(ATTRIBUTE, name);
  }

  /** The name to record for the request's user. It is {@code anonymous} where the API is open. */
  public static String name(HttpRequest<?> request) {
    return request.getAttribute(ATTRIBUTE, String.class).orElse("anonymous");
  }
}
