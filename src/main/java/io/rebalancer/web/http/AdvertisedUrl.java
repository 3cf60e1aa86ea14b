package io.rebalancer.web.http;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.stream.Settings;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/** The address at which the other instances reach this one. */
public final class AdvertisedUrl {
  private static final String SETTING = "http.advertised-url";

  private AdvertisedUrl() {}

  /** The setting, or null if it is empty. */
  public static @Nullable URI configured(Settings settings) {
    String text = settings.text(SETTING);
    if (text.isEmpty()) {
      return null;
    }
    try {
      URI url = new URI(text);
      if (text.matches("https?://[^/?#@]+/?") && url.getHost() != null && url.getPort() <= 65_535) {
        return url;
      }
    } catch (URISyntaxException e) {
      throw invalid(text);
    }
    throw invalid(text);
  }

  /** The setting, or else the address on which the server listens. */
  public static URI of(Settings settings, int port) {
    URI configured = configured(settings);
    return configured != null ? configured : url(ownAddress(settings.text("http.host")), port);
  }

  public static URI url(String host, int port) {
    return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port);
  }

  /** An IP address, since that passes the check of {@code Host} whatever names are allowed. */
  private static String ownAddress(String host) {
    InetAddress address;
    try {
      address = InetAddress.getByName(host);
      if (address.isAnyLocalAddress()) {
        address = InetAddress.getLocalHost();
      }
    } catch (UnknownHostException e) {
      // The others then fail to reach this instance, say so, and keep the full view.
      address = InetAddress.getLoopbackAddress();
    }
    return address.getHostAddress().replaceFirst("%.*", "");
  }

  private static InvalidInputException invalid(String text) {
    return new InvalidInputException(
        SETTING,
        "is \"" + text + "\", but must be a URL with no path, such as http://10.0.0.7:8080");
  }
}
