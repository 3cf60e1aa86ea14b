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
import java.util.Base64;
import java.util.Date;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Against a server whose documents a test can change. */
class IssuerCallsTest {
  private static final String DASHBOARD = "http://localhost/";
  private static final String DISCOVERY = "/.well-known/openid-configuration";

  private final Map<String, String> documents = new ConcurrentHashMap<>();
  private final AtomicInteger requests = new AtomicInteger();
  private HttpServer server;
  private String issuer;
  private ECKey key;
  private IssuerKeys keys;
  private TokenVerifier verifier;
  private CodeFlow flow;
  private volatile String lastPost;

  @BeforeEach
  void start() throws IOException, JOSEException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          if (exchange.getRequestMethod().equals("POST")) {
            lastPost =
                exchange.getRequestHeaders().getFirst("Authorization")
                    + " "
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          }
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
                Settings.load(
                    Map.of(
                        "api.oidc.issuer",
                        issuer,
                        "api.oidc.audience",
                        "desk",
                        "api.oidc.client-secret",
                        "hush:")))
            .orElseThrow();
    IssuerClient client = new IssuerClient(settings);
    keys = new IssuerKeys(client);
    verifier = new TokenVerifier(settings, keys);
    flow = new CodeFlow(settings, client, verifier);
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

  @Test
  void shouldSendTheSecretAndTheVerifierOnlyToTheTokenEndpoint() throws JOSEException {
    issue(token(key), "for-the-client");
    CodeFlow.Authorization authorization = flow.start(DASHBOARD);

    CodeFlow.Credentials credentials = flow.finish(DASHBOARD, "a&b", authorization.verifier());

    assertThat(authorization.url()).doesNotContain("hush", authorization.verifier());
    assertThat(lastPost)
        .startsWith("Basic " + Base64.getEncoder().encodeToString("desk:hush%3A".getBytes(UTF_8)))
        .contains("code=a%26b", "code_verifier=" + authorization.verifier());
    assertThat(credentials.signOutUrl())
        .contains("out?realm=firm&", "id_token_hint=for-the-client");
  }

  @Test
  void shouldHintAtSignOutWithAnIdTokenThatHasNoRole() throws JOSEException {
    String idToken = token(key);
    issue(token(key), idToken);
    assertThat(flow.renew(DASHBOARD, "refresh").signOutUrl()).contains("id_token_hint=" + idToken);
  }

  @Test
  void shouldUseTheIdTokenForAnOpaqueAccessTokenAndKeepItOutOfAddresses() throws JOSEException {
    String idToken = token(key);
    issue("opaque", idToken);

    CodeFlow.Credentials credentials = flow.renew(DASHBOARD, "refresh");

    assertThat(credentials.token()).isEqualTo(idToken);
    assertThat(credentials.signOutUrl()).doesNotContain(idToken);
  }

  private void issue(String accessToken, String idToken) {
    documents.put(
        "/token",
        "{\"access_token\": \"%s\", \"id_token\": \"%s\"}".formatted(accessToken, idToken));
  }

  private void describe(String name, String keysUrl) {
    documents.put(
        DISCOVERY,
        """
        {"issuer": "%1$s", "jwks_uri": "%2$s", "authorization_endpoint": "%1$sin",
         "token_endpoint": "%1$stoken", "end_session_endpoint": "%1$sout?realm=firm"}"""
            .formatted(name, keysUrl));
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
