package io.rebalancer.web.oidc;

/** A token, or a code for one, is not valid. The message says why, and never holds the token. */
public final class TokenRefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  TokenRefusedException(String reason) {
    super(reason);
  }
}
