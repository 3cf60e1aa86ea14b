package io.rebalancer.web.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** Classifies host names: loopback, or open to DNS rebinding. */
final class Hosts {
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");
  private static final Pattern SINGLE_LABEL = Pattern.compile("[a-z0-9_-]+");

  private Hosts() {}

  /** Whether the host resolves to loopback addresses only. */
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

  /** Whether an attacker could own the name in public DNS, and point it at this server. */
  static boolean isRebindable(String name) {
    return !ADDRESS.matcher(name).matches() && !SINGLE_LABEL.matcher(name).matches();
  }
}
