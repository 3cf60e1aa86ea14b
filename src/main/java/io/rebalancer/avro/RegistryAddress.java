package io.rebalancer.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.model.InvalidInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A registry's URL and credentials. No error quotes a setting, since the URL may hold a password.
 */
public final class RegistryAddress {
  private static final int MAX_PORT = 65_535;

  private final String url;
  private final @Nullable String authorization;

  /** Checks the values of the {@code schema-registry.*} settings, which are empty where unset. */
  public RegistryAddress(String url, String user, String password, String token) {
    URI uri = parse(url);
    String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
    this.url =
        uri.getScheme() + "://" + uri.getHost() + port + uri.getRawPath().replaceAll("/+$", "");
    String inUrl = uri.getUserInfo() == null ? "" : uri.getUserInfo();
    if (Stream.of(inUrl, user, token).filter(given -> !given.isEmpty()).count() > 1) {
      throw invalid(
          "Give only one of schema-registry.user, schema-registry.token and a user in schema-registry.url.");
    }
    if (user.isEmpty() && !password.isEmpty()) {
      throw invalid("The setting schema-registry.password needs schema-registry.user.");
    }
    if (!token.matches("\\p{Graph}*")) {
      throw invalid("The setting schema-registry.token must be ASCII, with no spaces.");
    }
    String pair = user.isEmpty() ? inUrl : user + ":" + password;
    if (pair.isEmpty()) {
      authorization = token.isEmpty() ? null : "Bearer " + token;
    } else {
      authorization = "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }
  }

  private static URI parse(String url) {
    try {
      URI uri = new URI(url);
      if (url.matches("(?i)https?://[^?#]+")
          && uri.getHost() != null
          && uri.getPort() <= MAX_PORT
          && !uri.getRawPath().matches(".*[,@].*")) {
        return uri;
      }
    } catch (URISyntaxException quotesTheUrl) {
      // The error below says what is expected.
    }
    throw invalid(
        "The setting schema-registry.url must be one http or https URL, such as http://registry:8081.");
  }

  private static InvalidInputException invalid(String sentence) {
    return new InvalidInputException("", sentence);
  }

  URI resolve(String path) {
    return URI.create(url + path);
  }

  /** The value of the {@code Authorization} header, if there are credentials. */
  @Nullable String authorization() {
    return authorization;
  }

  /** The URL without credentials. */
  @Override
  public String toString() {
    return url;
  }
}
