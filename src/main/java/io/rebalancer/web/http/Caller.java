package io.rebalancer.web.http;

import io.micronaut.http.HttpRequest;
import io.rebalancer.web.oidc.Identity;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Who sent a request. */
public final class Caller {
  private static final String ATTRIBUTE = Caller.class.getName();

  /** Anyone, where the API is open. */
  private static final Caller ANONYMOUS = new Caller("anonymous", Role.ADMIN, null);

  /** Whoever has {@code api.token}. */
  static final Caller TOKEN = new Caller("token", Role.ADMIN, null);

  private final String name;
  private final Role role;
  private final @Nullable Instant expiry;

  private Caller(String name, Role role, @Nullable Instant expiry) {
    this.name = name;
    this.role = role;
    this.expiry = expiry;
  }

  static Caller of(Identity user, Role role) {
    boolean reserved = user.name().equals(TOKEN.name) || user.name().equals(ANONYMOUS.name);
    return new Caller(reserved ? "user (" + user.name() + ")" : user.name(), role, user.expiry());
  }

  /** The name to record for the request's user. It is {@code anonymous} where the API is open. */
  public static String name(HttpRequest<?> request) {
    return attachedTo(request).name;
  }

  /** The name of the user's highest role. */
  public static String role(HttpRequest<?> request) {
    return attachedTo(request).role.toString();
  }

  /** When the request's token expires, if it does. */
  public static Optional<Instant> expiry(HttpRequest<?> request) {
    return Optional.ofNullable(attachedTo(request).expiry);
  }

  HttpRequest<?> attachTo(HttpRequest<?> request) {
    request.setAttribute(ATTRIBUTE, this);
    return request;
  }

  private static Caller attachedTo(HttpRequest<?> request) {
    return request.getAttribute(ATTRIBUTE, Caller.class).orElse(ANONYMOUS);
  }
}
