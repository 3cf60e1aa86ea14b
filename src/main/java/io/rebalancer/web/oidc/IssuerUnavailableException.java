package io.rebalancer.web.oidc;

/** The issuer gave no usable answer, which says nothing about the caller's token. */
public final class IssuerUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  IssuerUnavailableException(String cause) {
    super("The OIDC issuer is not available: " + cause + ".");
  }
}
