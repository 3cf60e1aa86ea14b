package io.rebalancer.web.oidc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.util.Base64URL;
import io.rebalancer.store.Sha256;
import jakarta.inject.Singleton;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The dashboard's authorization code flow, with PKCE. The service makes the calls, so the issuer
 * needs no CORS headers. The browser keeps all the state, so any instance can take any step.
 */
@Singleton
public final class CodeFlow {
  private static final String SIGN_OUT_ENDPOINT = "end_session_endpoint";

  /** Where the browser goes, and the two secrets that it keeps until it comes back. */
  public record Authorization(String url, String state, String verifier) {}

  /** What the browser keeps while it is signed in. */
  public record Credentials(
      String token, @Nullable String refreshToken, @Nullable String signOutUrl) {}

  private final OidcSettings settings;
  private final IssuerClient issuer;
  private final TokenVerifier tokens;
  private final SecureRandom random = new SecureRandom();

  CodeFlow(OidcSettings settings, IssuerClient issuer, TokenVerifier tokens) {
    this.settings = settings;
    this.issuer = issuer;
    this.tokens = tokens;
  }

  public Authorization start(String redirectUri) {
    String state = secret();
    String verifier = secret();
    Map<String, String> request =
        Map.of(
            "response_type",
            "code",
            "client_id",
            settings.clientId,
            "redirect_uri",
            redirectUri,
            "scope",
            settings.scope,
            "audience",
            settings.audience,
            "state",
            state,
            "code_challenge",
            challenge(verifier),
            "code_challenge_method",
            "S256");
    return new Authorization(issuer.link("authorization_endpoint", request), state, verifier);
  }

  public Credentials finish(String redirectUri, String code, String verifier) {
    Map<String, String> grant =
        Map.of(
            "grant_type", "authorization_code",
            "redirect_uri", redirectUri,
            "code", code,
            "code_verifier", verifier);
    return credentials(issuer.tokens(grant), redirectUri);
  }

  public Credentials renew(String redirectUri, String refreshToken) {
    Map<String, String> grant =
        Map.of("grant_type", "refresh_token", "refresh_token", refreshToken);
    return credentials(issuer.tokens(grant), redirectUri);
  }

  /**
   * Some issuers' access tokens are opaque or for another audience, and then the ID token serves.
   */
  private Credentials credentials(JsonNode issued, String redirectUri) {
    String accessToken = issued.path("access_token").asText();
    String idToken = issued.path("id_token").asText("");
    boolean idTokenIsValid = isValid(idToken);
    String token = idTokenIsValid && !isValid(accessToken) ? idToken : accessToken;
    tokens.verify(token);
    // An address ends up in logs, so it must not hold a token that opens the API.
    boolean idTokenOpensApi =
        token.equals(idToken) || (idTokenIsValid && !tokens.verify(idToken).roles().isEmpty());
    String signOutUrl = signOutUrl(redirectUri, idTokenOpensApi ? "" : idToken);
    return new Credentials(token, issued.path("refresh_token").textValue(), signOutUrl);
  }

  private @Nullable String signOutUrl(String redirectUri, String idToken) {
    if (!issuer.hasEndpoint(SIGN_OUT_ENDPOINT)) {
      return null;
    }
    Map<String, String> request =
        new HashMap<>(
            Map.of("client_id", settings.clientId, "post_logout_redirect_uri", redirectUri));
    if (!idToken.isEmpty()) {
      request.put("id_token_hint", idToken);
    }
    return issuer.link(SIGN_OUT_ENDPOINT, request);
  }

  private boolean isValid(String token) {
    try {
      tokens.verify(token);
      return true;
    } catch (TokenRefusedException e) {
      return false;
    }
  }

  private String secret() {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    return Base64URL.encode(bytes).toString();
  }

  private static String challenge(String verifier) {
    return Base64URL.encode(Sha256.of(verifier.getBytes(US_ASCII))).toString();
  }
}
