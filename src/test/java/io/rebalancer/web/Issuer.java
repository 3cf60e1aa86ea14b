package io.rebalancer.web;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.OAuth2Config;
import no.nav.security.mock.oauth2.token.KeyProvider;
import no.nav.security.mock.oauth2.token.OAuth2TokenProvider;

/** An OIDC issuer on loopback, with a sign-in page. Its address is known before it starts. */
final class Issuer implements AutoCloseable {
  static final String AUDIENCE = "rebalancer";
  static final String REALM = "firm";

  /** The server's own page would load a font from the web. */
  private static final String LOGIN_PAGE = "src/test/resources/io/rebalancer/web/issuer-login.html";

  private final KeyProvider keys = new KeyProvider();
  private final int port;
  final MockOAuth2Server server =
      new MockOAuth2Server(
          new OAuth2Config(true, LOGIN_PAGE, null, false, new OAuth2TokenProvider(keys)));

  Issuer() {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void start() {
    server.start(InetAddress.getLoopbackAddress(), port);
  }

  String url() {
    return "http://localhost:" + port + "/" + REALM;
  }

  /** A token from the issuer's own code. */
  String issue(String subject, String... roles) {
    return server.issueToken(REALM, subject, AUDIENCE, Map.of("roles", List.of(roles))).serialize();
  }

  /** The claims of an admin's valid token, for a test to spoil. */
  JWTClaimsSet.Builder claims() {
    return new JWTClaimsSet.Builder()
        .issuer(url())
        .audience(AUDIENCE)
        .subject("ada")
        .claim("roles", "admin")
        .expirationTime(inSeconds(3600));
  }

  RSAKey key() {
    return keys.signingKey(REALM).toRSAKey();
  }

  String sign(JWTClaimsSet.Builder claims) throws JOSEException {
    return sign(claims, JWSAlgorithm.RS256, new RSASSASigner(key()));
  }

  /** The token names the issuer's key, whichever one signs it. */
  String sign(JWTClaimsSet.Builder claims, JWSAlgorithm algorithm, JWSSigner signer)
      throws JOSEException {
    SignedJWT jwt =
        new SignedJWT(
            new JWSHeader.Builder(algorithm).keyID(key().getKeyID()).build(), claims.build());
    jwt.sign(signer);
    return jwt.serialize();
  }

  static Date inSeconds(long seconds) {
    return Date.from(Instant.now().plusSeconds(seconds));
  }

  @Override
  public void close() {
    server.shutdown();
  }
}
