package io.rebalancer.web.http;

import io.rebalancer.model.InvalidInputException;

/** Keeps the API from being opened to a network by accident. */
public final class BindAddressCheck {
  private BindAddressCheck() {}

  /**
   * Refuses to listen beyond loopback without a token, an OIDC issuer or {@code api.allow-open}.
   *
   * @param token empty for none
   * @param needsNoToken whether an issuer or {@code api.allow-open} is set
   */
  public static void check(String host, String token, boolean needsNoToken) {
    if (!token.matches("[ -~]*")) {
      throw new InvalidInputException(
          "REBALANCER_API_TOKEN", "must be printable ASCII, or no client could send it");
    }
    if (token.isBlank() && !needsNoToken && !Hosts.isLoopback(host)) {
      throw new InvalidInputException(
          "http.host",
          "is \""
              + host
              + "\", which is not loopback: set REBALANCER_API_TOKEN or api.oidc.issuer, or set"
              + " REBALANCER_API_ALLOW_OPEN=true to let anyone who can reach it change accounts");
    }
  }
}
