package io.rebalancer.web.http;

import static io.micronaut.http.HttpHeaders.HOST;
import static io.micronaut.http.HttpHeaders.ORIGIN;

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
import io.rebalancer.web.oidc.OidcSettings;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** Refuses cross-origin requests, and unknown host names (against DNS rebinding). */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
final class AccessFilter {
  private final List<String> allowedHosts;
  private final String advertisedHost;
  private final boolean checksHost;

  AccessFilter(Settings settings, Optional<OidcSettings> oidc) {
    boolean open = settings.text("api.token").isBlank() && oidc.isEmpty();
    allowedHosts = settings.list("api.allowed-hosts").stream().map(Hosts::name).toList();
    URI advertised = AdvertisedUrl.configured(settings);
    advertisedHost = advertised == null ? "localhost" : Hosts.name(advertised.getAuthority());
    // Beyond loopback and with a token or an issuer, DNS rebinding reaches only what the network
    // already can.
    checksHost = open || Hosts.isLoopback(settings.text("http.host")) || !allowedHosts.isEmpty();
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

  private static HttpResponse<?> forbidden(String detail) {
    return ProblemResponses.problem(HttpResponse.status(HttpStatus.FORBIDDEN), detail, null);
  }
}
