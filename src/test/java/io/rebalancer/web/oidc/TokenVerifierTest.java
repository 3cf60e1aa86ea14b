package io.rebalancer.web.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import io.rebalancer.stream.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Against a server whose documents a test can change. */
class TokenVerifierTest {
  private static final String DISCOVERY = "/.well-known/openid-configuration";

  private final Map<String, String> documents = new ConcurrentHashMap<>();
  private final AtomicInteger requests = new AtomicInteger();
  private HttpServer server;
  private String issuer;
  private ECKey key;
  private IssuerKeys keys;
  private TokenVerifier verifier;

  @BeforeEach
  void start() throws IOException, JOSEException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          String document = documents.get(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(document == null ? 502 : 200, 0);
          exchange.getResponseBody().write(String.valueOf(document).getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    issuer = "http://localhost:" + server.getAddress().getPort() + "/";
    describe(issuer, issuer + "keys");
    key = newKey();
    documents.put("/keys", new JWKSet(key).toString());
    OidcSettings settings =
        OidcSettings.read(
                Settings.load(Map.of("api.oidc.issuer", issuer, "api.oidc.audience", "desk")))
            .orElseThrow();
    keys = new IssuerKeys(new IssuerClient(settings));
    verifier = new TokenVerifier(settings, keys);
  }

  @AfterEach
  void stop() throws IOException {
    keys.close();
    server.stop(0);
  }

  @Test
  void shouldTakeANewKeyAndDropAWithdrawnOne() throws JOSEException {
    String old = token(key);
    verifier.verify(old);
    ECKey next = newKey();
    documents.put("/keys", new JWKSet(next).toString());

    assertThat(verifier.verify(token(next)).name()).isEqualTo("ada");
    assertThatThrownBy(() -> verifier.verify(old)).isInstanceOf(TokenRefusedException.class);
  }

  @Test
  void shouldKeepKnownKeysThroughAnOutageAndRecover() throws JOSEException {
    verifier.verify(token(key));
    documents.remove("/keys");
    ECKey next = newKey();
    String unknown = token(next);

    assertThatThrownBy(() -> verifier.verify(unknown))
        .isInstanceOf(IssuerUnavailableException.class);
    assertThat(verifier.verify(token(key)).name()).isEqualTo("ada");

    documents.put("/keys", new JWKSet(next).toString());
    await()
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptions()
        .until(() -> verifier.verify(unknown).name().equals("ada"));
  }

  @Test
  void shouldNotAskTheIssuerForEachUnknownKey() throws JOSEException {
    String unknown = token(newKey());

    for (int i = 0; i < 200; i++) {
      assertThatThrownBy(() -> verifier.verify(unknown)).isInstanceOf(TokenRefusedException.class);
    }

    assertThat(requests.get()).isLessThan(100);
  }

  @Test
  void shouldTrustNoKeysOfAServerThatCallsItselfAnotherIssuer() {
    describe(issuer + "other", issuer + "keys");

    assertThatThrownBy(() -> verifier.verify(token(key)))
        .isInstanceOf(IssuerUnavailableException.class)
        .hasMessageContainingAll(issuer + "other", "api.oidc.issuer");
  }

  @Test
  void shouldReadNoKeysFromAnUnsafeAddress() {
    describe(issuer, issuer.replace("http:", "ftp:") + "keys");

    assertThatThrownBy(() -> verifier.verify(token(key)))
        .isInstanceOf(IssuerUnavailableException.class)
        .hasMessageContainingAll("jwks_uri", "https");
  }

  private void describe(String name, String keysUrl) {
    documents.put(DISCOVERY, "{\"issuer\": \"%s\", \"jwks_uri\": \"%s\"}".formatted(name, keysUrl));
  }

  private static ECKey newKey() throws JOSEException {
    return new ECKeyGenerator(Curve.P_256).keyIDFromThumbprint(true).generate();
  }

  private String token(ECKey signer) throws JOSEException {
    SignedJWT jwt =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(signer.getKeyID()).build(),
            new JWTClaimsSet.Builder()
                .issuer(issuer)
                .audience("desk")
                .subject("ada")
                .expirationTime(Date.from(Instant.now().plusSeconds(3600)))
                .build());
    jwt.sign(new ECDSASigner(signer));
    return jwt.serialize();
  }
}
