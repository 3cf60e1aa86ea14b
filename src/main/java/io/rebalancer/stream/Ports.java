package io.rebalancer.stream;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Tries a port before a server does, since servers fail late and at length. */
public final class Ports {
  private Ports() {}

  /**
   * The port that a pair of {@code host} and {@code port} settings names, or any free one for 0.
   *
   * @param flag the flag that chooses another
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
