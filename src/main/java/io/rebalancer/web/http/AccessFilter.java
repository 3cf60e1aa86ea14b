package io.rebalancer.web.http;

import static io.micronaut.http.HttpHeaders.AUTHORIZATION;
import static io.micronaut.http.HttpHeaders.HOST;
import static io.micronaut.http.HttpHeaders.ORIGIN;
import static io.micronaut.http.HttpHeaders.WWW_AUTHENTICATE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.core.annotation.Nullable;
import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.server.annotation.PreMatching;
import io.rebalancer.stream.Settings;
import java.net.URI;
import java.security.MessageDigest;
import java.util.List;

/**
 * Refuses cross-origin requests, unknown host names (against DNS rebinding), and API calls without
 * the token.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
final class AccessFilter {
  private static final String BEARER = "Bearer ";

  private final byte[] token;
  private final List<String> allowedHosts;
  private final String advertisedHost;
  private final boolean checksHost;

  AccessFilter(Settings settings) {
    token = settings.text("api.token").strip().getBytes(UTF_8);
    allowedHosts = settings.list("api.allowed-hosts").stream().map(Hosts::name).toList();
    URI advertised = AdvertisedUrl.configured(settings);
    advertisedHost = advertised == null ? "localhost" : Hosts.name(advertised.getAuthority());
    // Beyond loopback and with a token, DNS rebinding reaches only what the network already can.
    checksHost =
        token.length == 0
            || Hosts.isLoopback(settings.text("http.host"))
            || !allowedHosts.isEmpty();
  }

  /** The refusal, or null to let the request through. */
  @RequestFilter
  @PreMatching
  @Nullable
  HttpResponse<?> refuse(HttpRequest<?> request) {
    HttpHeaders headers = request.getHeaders();
    String host = headers.get(HOST);
    if (checksHost && host != null && isForeign(Hosts.name(host))) {
      return forbidden(
          "The host \""
              + Hosts.name(host)
              + "\" is not one of this service's names. If it should be, add it to REBALANCER_API_ALLOWED_HOSTS.");
    }
    if (isCrossOrigin(headers) && !followsLinkToDashboard(request)) {
      return forbidden("A page from another origin may not use this service.");
    }
    if (token.length > 0 && request.getPath().startsWith("/api") && !carriesToken(headers)) {
      return ProblemResponses.problem(
          HttpResponse.unauthorized().header(WWW_AUTHENTICATE, "Bearer"),
          "The token is missing or wrong. Send it as the header Authorization: Bearer TOKEN.",
          null);
    }
    if (token.length > 0) {
      Caller.set(request, "token");
    }
    return null;
  }

  private boolean isForeign(String name) {
    return Hosts.isRebindable(name) && !allowedHosts.contains(name) && !name.equals(advertisedHost);
  }

  /**
   * Browsers send {@code Sec-Fetch-Site} only over HTTPS and to loopback. Elsewhere there is only
   * {@code Origin}.
   */
  private boolean isCrossOrigin(HttpHeaders headers) {
    String site = headers.get("Sec-Fetch-Site");
    String origin = headers.get(ORIGIN);
    if (site != null && !site.equals("none")) {
      return !site.equals("same-origin");
    }
    return origin != null
        && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(headers.get(HOST));
  }

  private static boolean followsLinkToDashboard(HttpRequest<?> request) {
    return request.getMethod() == HttpMethod.GET
        && request.getPath().equals("/")
        && "navigate".equals(request.getHeaders().get("Sec-Fetch-Mode"));
  }

  private boolean carriesToken(HttpHeaders headers) {
    String given = headers.get(AUTHORIZATION);
    // The time of isEqual depends only on the length of its first argument.
    return given != null
        && given.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(given.substring(BEARER.length()).strip().getBytes(UTF_8), token);
  }

  private static HttpResponse<?> forbidden(String detail) {
    return ProblemResponses.problem(HttpResponse.status(HttpStatus.FORBIDDEN), detail, null);
  }
}
