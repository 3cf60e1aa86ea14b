package io.rebalancer.web.http;

import static io.micronaut.http.HttpHeaders.AUTHORIZATION;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.scheduling.TaskExecutors;
import io.rebalancer.stream.Settings;
import io.rebalancer.web.oidc.Identity;
import io.rebalancer.web.oidc.IssuerUnavailableException;
import io.rebalancer.web.oidc.TokenRefusedException;
import io.rebalancer.web.oidc.TokenVerifier;
import jakarta.inject.Named;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/** Finds a request's {@link Caller}, and refuses one who lacks the route's role. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(Ordered.HIGHEST_PRECEDENCE + 2)
final class RoleFilter {
  private static final String BEARER = "Bearer ";

  private final byte[] apiToken;
  private final Optional<TokenVerifier> verifier;
  private final ExecutorService blocking;

  RoleFilter(
      Settings settings,
      Optional<TokenVerifier> verifier,
      @Named(TaskExecutors.BLOCKING) ExecutorService blocking) {
    this.apiToken = settings.text("api.token").strip().getBytes(UTF_8);
    this.verifier = verifier;
    this.blocking = blocking;
  }

  /** Completes with the request, or fails with the refusal. */
  @RequestFilter
  CompletableFuture<HttpRequest<?>> admit(HttpRequest<?> request) {
    Role needed = apiToken.length == 0 && verifier.isEmpty() ? null : RouteRoles.neededFor(request);
    if (needed == null) {
      return completedFuture(request);
    }
    String token = bearerToken(request);
    // The time of isEqual depends only on the length of its first argument.
    if (!token.isEmpty() && MessageDigest.isEqual(token.getBytes(UTF_8), apiToken)) {
      return completedFuture(Caller.TOKEN.attachTo(request));
    }
    if (token.isEmpty() || verifier.isEmpty()) {
      throw new ApiException(
          HttpStatus.UNAUTHORIZED,
          "The token is missing or wrong. Send it as the header Authorization: Bearer TOKEN.");
    }
    return CompletableFuture.supplyAsync(
        () -> caller(verify(token), needed).attachTo(request), blocking);
  }

  private Identity verify(String jwt) {
    try {
      return verifier.orElseThrow().verify(jwt);
    } catch (TokenRefusedException e) {
      throw new ApiException(
          HttpStatus.UNAUTHORIZED, "The token is not accepted: " + e.getMessage() + ".");
    } catch (IssuerUnavailableException e) {
      throw ApiException.unavailable("The token cannot be checked. " + e.getMessage());
    }
  }

  private static Caller caller(Identity user, Role needed) {
    Role role = Role.highest(user.roles());
    if (role == null || !role.includes(needed)) {
      throw ApiException.forbidden(
          "This needs the role %s, but %s has %s."
              .formatted(needed, user.name(), role == null ? "no role" : "the role " + role));
    }
    return Caller.of(user, role);
  }

  private static String bearerToken(HttpRequest<?> request) {
    String header = request.getHeaders().get(AUTHORIZATION);
    return header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? header.substring(BEARER.length()).strip()
        : "";
  }
}
