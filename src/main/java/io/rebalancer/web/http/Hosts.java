package io.rebalancer.web.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** Tells host names apart by who could be behind them. */
final class Hosts {
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");
  private static final Pattern SINGLE_LABEL = Pattern.compile("[a-z0-9_-]+");

  private Hosts() {}

  /** Whether every address that the server would listen on is this machine's alone. */
  static boolean isLoopback(String host) {
    try {
      return !host.isBlank()
          && Arrays.stream(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
    } catch (UnknownHostException e) {
      return false;
    }
  }

  /** A Host header without its port. */
  static String name(String authority) {
    return authority.replaceFirst(":\\d*$", "").toLowerCase(Locale.ROOT);
  }

  /** Whether a stranger could own the name in public DNS, and point it at this server. */
  static boolean isRebindable(String name) {
    return !ADDRESS.matcher(name).matches() && !SINGLE_LABEL.matcher(name).matches();
  }
}
