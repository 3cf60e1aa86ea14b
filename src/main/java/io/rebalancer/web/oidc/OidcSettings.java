package io.rebalancer.web.oidc;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.stream.Settings;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The settings under {@code api.oidc}. It is not a record, which would print the secret. */
public final class OidcSettings {
  private static final String PREFIX = "api.oidc.";
  private static final List<String> NEED_ISSUER =
      List.of("audience", "roles-claim", "client-id", "client-secret", "scope", "allow-http");

  /** By name alone, since what DNS says now need not hold later. */
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]", Pattern.CASE_INSENSITIVE);

  final String issuer;
  final String audience;
  final String rolesClaim;
  final String clientId;
  final String clientSecret;
  final String scope;
  private final boolean allowHttp;

  private OidcSettings(Settings settings) {
    issuer = settings.text(PREFIX + "issuer");
    audience = required(settings, "audience");
    rolesClaim = required(settings, "roles-claim");
    String client = settings.text(PREFIX + "client-id");
    clientId = client.isEmpty() ? audience : client;
    clientSecret = settings.text(PREFIX + "client-secret");
    scope = required(settings, "scope");
    allowHttp = settings.flag(PREFIX + "allow-http");
    if (!isSafe(issuer) || issuer.contains("?")) {
      // The value is not shown, since it may hold a password.
      throw new InvalidInputException(
          PREFIX + "issuer",
          "must be an https URL with no user or query, such as https://login.example.com/realms/firm."
              + " Plain http is only for loopback, unless api.oidc.allow-http is true");
    }
  }

  /** Checks the settings. Returns nothing if no issuer is set. */
  public static Optional<OidcSettings> read(Settings settings) {
    if (!settings.text(PREFIX + "issuer").isEmpty()) {
      return Optional.of(new OidcSettings(settings));
    }
    for (String name : NEED_ISSUER) {
      if (!settings.isDefault(PREFIX + name)) {
        throw missing("issuer", name);
      }
    }
    return Optional.empty();
  }

  /** Whether keys may be read from this URL, and users and their codes sent to it. */
  boolean isSafe(String url) {
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      return false;
    }
    String host = uri.getHost();
    if (host == null
        || uri.getPort() > 65_535
        || uri.getUserInfo() != null
        || uri.getFragment() != null) {
      return false;
    }
    return url.startsWith("https://")
        || (url.startsWith("http://") && (allowHttp || LOOPBACK.matcher(host).matches()));
  }

  private static String required(Settings settings, String name) {
    String value = settings.text(PREFIX + name);
    if (value.isEmpty()) {
      throw missing(name, "issuer");
    }
    return value;
  }

  private static InvalidInputException missing(String name, String neededBy) {
    return new InvalidInputException(
        PREFIX + name, "is not set, but " + PREFIX + neededBy + " is, and needs it");
  }
}
