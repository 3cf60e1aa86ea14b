package io.rebalancer.stream;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/**
 * Checks that a port is free before a server binds it, since a server's own failure is late and
 * verbose.
 */
public final class Ports {
  private Ports() {}

  /**
   * Returns the port in the setting {@code SERVER.port}, or any free port if that is 0, after
   * checking that it can be bound on {@code SERVER.host}.
   *
   * @param flag the command-line flag that an error suggests for choosing another port
   */
  public static int available(Settings settings, String server, String flag) {
    String host = settings.text(server + ".host");
    int port = settings.integer(server + ".port", 0, 65_535);
    try {
      return bind(InetAddress.getByName(host), port);
    } catch (IOException e) {
      if (ServiceException.reason(e).contains("in use")) {
        throw new ServiceException(
            "Port "
                + port
                + " is in use: stop what is using it, or choose another with "
                + flag
                + ".");
      }
      throw new ServiceException("Cannot listen on " + host + ":" + port, e);
    }
  }

  /** Any free port on loopback. */
  public static int free() {
    try {
      return bind(InetAddress.getLoopbackAddress(), 0);
    } catch (IOException e) {
      throw new ServiceException("Cannot listen on loopback", e);
    }
  }

  private static int bind(InetAddress address, int port) throws IOException {
    try (ServerSocket socket = new ServerSocket(port, 1, address)) {
      return socket.getLocalPort();
    }
  }
}
