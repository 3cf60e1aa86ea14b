package io.rebalancer.web.http;

import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.web.router.RouteAttributes;
import io.micronaut.web.router.UriRouteInfo;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The role that each route needs. A route that is not listed needs {@code admin}. The key is the
 * route that the router chose, so the spelling of a request's path cannot change the answer.
 */
final class RouteRoles {
  /** These hold no account's data, but for those under /cluster, which check a key of their own. */
  private static final Set<String> OPEN =
      Set.of(
          "GET /",
          "GET /dashboard/{+name}",
          "GET /openapi.json",
          "GET /asyncapi.json",
          "GET /schemas/{name}.json",
          "GET /schemas/{name}.avsc",
          "GET /health",
          "GET /health/{selector}",
          "GET /prometheus",
          "GET /sign-in",
          "POST /sign-in/start",
          "POST /sign-in/finish",
          "POST /sign-in/renew",
          "POST /cluster/v1/status",
          "POST /cluster/v1/query");

  private static final Set<String> READER =
      Set.of(
          "GET /api/v1/me",
          "GET /api/v1/overview",
          "GET /api/v1/investors",
          "GET /api/v1/desk",
          "GET /api/v1/desk/accounts",
          "GET /api/v1/desk/approvals",
          "GET /api/v1/events",
          "GET /api/v1/models",
          "GET /api/v1/models/{id}",
          "POST /api/v1/models/{id}/dry-run",
          "GET /api/v1/markets",
          "GET /api/v1/markets/{id}",
          "GET /api/v1/markets/{id}/prices",
          "GET /api/v1/markets/{id}/pause",
          "GET /api/v1/subscriptions/{id}",
          "GET /api/v1/subscriptions/{id}/valuation",
          "GET /api/v1/subscriptions/{id}/gains",
          "GET /api/v1/subscriptions/{id}/gains.csv",
          "GET /api/v1/subscriptions/{id}/activity",
          "GET /api/v1/subscriptions/{id}/decisions",
          "GET /api/v1/subscriptions/{id}/decisions/{sequence}",
          "GET /api/v1/subscriptions/{id}/decisions/{sequence}/problem",
          "GET /api/v1/allocations",
          "GET /api/v1/allocations/{id}",
          "GET /api/v1/allocations/{id}/history",
          "GET /api/v1/allocations/{id}/trades.csv",
          "GET /api/v1/orders",
          "GET /api/v1/orders.csv",
          "GET /api/v1/orders/blocks",
          "GET /api/v1/orders/blocks.csv",
          "POST /api/v1/solve",
          "POST /api/v1/subscriptions/{id}/what-if",
          "POST /api/v1/subscriptions/{id}/comparison",
          "POST /api/v1/subscriptions/{id}/frontier");

  private static final Set<String> TRADER =
      Set.of(
          "POST /api/v1/activity",
          "POST /api/v1/allocations/approve",
          "POST /api/v1/allocations/{id}/approve",
          "POST /api/v1/markets/{id}/pause",
          "POST /api/v1/markets/{id}/resume");

  /** What follows a variable's name, as in <code>{id:[^/]+}</code>. */
  private static final Pattern VARIABLE_PATTERN = Pattern.compile(":[^}]*");

  private RouteRoles() {}

  /** The role that a routed request needs, or null if it needs no token. */
  static @Nullable Role neededFor(HttpRequest<?> request) {
    var match = RouteAttributes.getRouteMatch(request);
    if (match.isEmpty()) {
      // The answer will be 404 or 405.
      return request.getPath().startsWith("/api") ? Role.READER : null;
    }
    return match.get().getRouteInfo() instanceof UriRouteInfo<?, ?> route
        ? neededFor(route.getHttpMethod(), route.getUriMatchTemplate().toString())
        : Role.ADMIN;
  }

  static @Nullable Role neededFor(HttpMethod method, String template) {
    String route =
        (method == HttpMethod.HEAD ? HttpMethod.GET : method)
            + " "
            + VARIABLE_PATTERN.matcher(template).replaceAll("");
    if (OPEN.contains(route)) {
      return null;
    }
    return READER.contains(route) ? Role.READER : TRADER.contains(route) ? Role.TRADER : Role.ADMIN;
  }
}
