package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.PlainJWT;
import io.rebalancer.cli.Service;
import io.rebalancer.cli.ServiceRoutes;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A service with an OIDC issuer and an API token. */
class RolesTest {
  private static final String TOKEN = "open-sesame";
  private static final List<String> ROLES = List.of("none", "reader", "trader", "admin");

  /** Who may use each route. A new route needs a line here. */
  private static final String EXPECTED =
      """
      anyone GET /
      anyone GET /dashboard/{+name}
      anyone GET /openapi.json
      anyone GET /asyncapi.json
      anyone GET /schemas/{name}.json
      anyone GET /schemas/{name}.avsc
      anyone GET /health
      anyone GET /health/{selector}
      anyone GET /prometheus
      anyone GET /sign-in
      anyone POST /sign-in/start
      anyone POST /sign-in/finish
      anyone POST /sign-in/renew
      peers POST /cluster/v1/status
      peers POST /cluster/v1/query
      reader GET /api/v1/me
      reader GET /api/v1/overview
      reader GET /api/v1/investors
      reader GET /api/v1/desk
      reader GET /api/v1/desk/accounts
      reader GET /api/v1/desk/approvals
      reader GET /api/v1/events
      reader GET /api/v1/models
      reader GET /api/v1/models/{id}
      reader POST /api/v1/models/{id}/dry-run
      reader GET /api/v1/markets
      reader GET /api/v1/markets/{id}
      reader GET /api/v1/markets/{id}/prices
      reader GET /api/v1/markets/{id}/pause
      reader GET /api/v1/subscriptions/{id}
      reader GET /api/v1/subscriptions/{id}/valuation
      reader GET /api/v1/subscriptions/{id}/gains
      reader GET /api/v1/subscriptions/{id}/gains.csv
      reader GET /api/v1/subscriptions/{id}/activity
      reader GET /api/v1/subscriptions/{id}/decisions
      reader GET /api/v1/subscriptions/{id}/decisions/{sequence}
      reader GET /api/v1/subscriptions/{id}/decisions/{sequence}/problem
      reader GET /api/v1/allocations
      reader GET /api/v1/allocations/{id}
      reader GET /api/v1/allocations/{id}/history
      reader GET /api/v1/allocations/{id}/trades.csv
      reader GET /api/v1/orders
      reader GET /api/v1/orders.csv
      reader GET /api/v1/orders/blocks
      reader GET /api/v1/orders/blocks.csv
      reader POST /api/v1/solve
      reader POST /api/v1/subscriptions/{id}/what-if
      reader POST /api/v1/subscriptions/{id}/comparison
      reader POST /api/v1/subscriptions/{id}/frontier
      trader POST /api/v1/activity
      trader POST /api/v1/allocations/approve
      trader POST /api/v1/allocations/{id}/approve
      trader POST /api/v1/markets/{id}/pause
      trader POST /api/v1/markets/{id}/resume
      admin POST /api/v1/prices
      admin POST /api/v1/imports/preview
      admin POST /api/v1/imports/outcomes
      admin PUT /api/v1/markets/{id}
      admin DELETE /api/v1/markets/{id}
      admin PUT /api/v1/models/{id}
      admin DELETE /api/v1/models/{id}
      admin PUT /api/v1/subscriptions/{id}
      admin DELETE /api/v1/subscriptions/{id}
      """;

  private static final Issuer ISSUER = new Issuer();
  private static Service service;
  private static Api.Reply jwtWhileIssuerWasDown;
  private static Api.Reply tokenWhileIssuerWasDown;

  private record Answer(int status, String error) {}

  @BeforeAll
  static void startBeforeTheIssuer(@TempDir Path directory) throws JOSEException {
    service =
        Samples.start(
            directory,
            Map.of(
                "api.token",
                TOKEN,
                "api.oidc.issuer",
                ISSUER.url(),
                "api.oidc.audience",
                Issuer.AUDIENCE));
    Api admin = as(ISSUER.sign(ISSUER.claims()));
    jwtWhileIssuerWasDown = admin.get("/api/v1/me");
    tokenWhileIssuerWasDown = as(TOKEN).get("/api/v1/me");
    ISSUER.start();
    admin.await("/api/v1/me", reply -> reply.status() == 200);
  }

  @AfterAll
  static void stop() {
    service.close();
    ISSUER.close();
  }

  @Test
  void shouldAnswer503AndStillTakeTheApiTokenWhileNoKeyIsKnown() {
    assertThat(jwtWhileIssuerWasDown.expect(503).at("/detail")).contains(ISSUER.url());
    assertThat(tokenWhileIssuerWasDown.expect(200).text())
        .isEqualTo("{\"name\":\"token\",\"role\":\"admin\"}");
  }

  @Test
  void shouldGiveEveryRouteToItsRoleAndToNobodyElse() throws Exception {
    Map<String, String> expected = new HashMap<>();
    EXPECTED
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(line -> expected.put(line[1], line[0]));
    List<String> routes = ServiceRoutes.of(service);
    assertThat(routes).filteredOn(route -> !route.startsWith("HEAD")).isSubsetOf(expected.keySet());
    Map<String, String> roleByToken = new HashMap<>(Map.of(TOKEN, "admin"));
    ROLES.forEach(role -> roleByToken.put(ISSUER.issue("ada", "staff", role), role));
    Map<String, String> invalid = invalidTokens();

    SoftAssertions softly = new SoftAssertions();
    for (String route : routes) {
      String needed = expected.get(route.replaceFirst("^HEAD", "GET"));
      for (var token : invalid.entrySet()) {
        softly
            .assertThat(refusal(call(route, token.getValue())))
            .as("%s with a token that is %s", route, token.getKey())
            .isEqualTo(needed.equals("anyone") ? 0 : needed.equals("peers") ? 403 : 401);
      }
      for (var token : roleByToken.entrySet()) {
        Answer answer = call(route, token.getKey());
        boolean lacksRole = ROLES.indexOf(token.getValue()) < ROLES.indexOf(needed);
        softly
            .assertThat(refusal(answer))
            .as("%s as %s: %s", route, token.getValue(), answer)
            .isEqualTo(lacksRole || needed.equals("peers") ? 403 : 0);
        softly.assertThat(answer.error()).as(route).doesNotContain("no such route");
        if (lacksRole && !route.startsWith("HEAD")) {
          softly.assertThat(answer.error()).as(route).contains("needs the role " + needed);
        }
      }
    }
    softly.assertAll();
    as(TOKEN).await("/prometheus", reply -> reply.text().contains("rebalancer_event_streams 0.0"));
  }

  /** 0 for a request that was let through. */
  private static int refusal(Answer answer) {
    return Set.of(401, 403, 500).contains(answer.status()) ? answer.status() : 0;
  }

  private static Map<String, String> invalidTokens() throws JOSEException {
    Map<String, String> tokens = new TreeMap<>();
    tokens.put("missing", "");
    tokens.put("a guess", "guess");
    tokens.put("malformed", "bnVsbA.bnVsbA.bnVsbA");
    tokens.put("expired", ISSUER.sign(ISSUER.claims().expirationTime(Issuer.inSeconds(-1))));
    tokens.put("without an expiry", ISSUER.sign(ISSUER.claims().expirationTime(null)));
    tokens.put("not valid yet", ISSUER.sign(ISSUER.claims().notBeforeTime(Issuer.inSeconds(1800))));
    tokens.put("without a subject", ISSUER.sign(ISSUER.claims().subject(null)));
    tokens.put("for another audience", ISSUER.sign(ISSUER.claims().audience("payroll")));
    tokens.put("for no audience", ISSUER.sign(ISSUER.claims().audience(List.of())));
    tokens.put("in another issuer's name", ISSUER.sign(ISSUER.claims().issuer(ISSUER.url() + "/")));
    tokens.put(
        "from another issuer",
        ISSUER
            .server
            .issueToken("other", "ada", Issuer.AUDIENCE, Map.of("roles", "admin"))
            .serialize());
    tokens.put("unsigned", new PlainJWT(ISSUER.claims().build()).serialize());
    tokens.put(
        "signed by another key",
        ISSUER.sign(
            ISSUER.claims(),
            JWSAlgorithm.RS256,
            new RSASSASigner(new RSAKeyGenerator(2048).generate())));
    tokens.put(
        "signed with HS256 and the public key",
        ISSUER.sign(
            ISSUER.claims(),
            JWSAlgorithm.HS256,
            new MACSigner(ISSUER.key().toPublicKey().getEncoded())));
    return tokens;
  }

  private static Answer call(String route, String token) throws IOException, InterruptedException {
    String[] parts = route.split(" ", 2);
    String path = parts[1].replace("{selector}", "liveness").replaceAll("\\{[^}]+}", "7");
    HttpResponse<InputStream> response = open(parts[0], path, token);
    try (InputStream body = response.body()) {
      int status = response.statusCode();
      return new Answer(status, status < 400 ? "" : new String(body.readAllBytes(), UTF_8));
    }
  }

  private static HttpResponse<InputStream> open(String method, String path, String token)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(service.url() + path))
            .timeout(Api.PATIENCE)
            .method(method, BodyPublishers.noBody());
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    return Api.HTTP.send(request.build(), BodyHandlers.ofInputStream());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/api/v1/prices/",
        "//api/v1/prices",
        "/api//v1/prices",
        "/%61pi/v1/prices",
        "/API/v1/prices",
        "/api/v1/prices;/solve",
        "/api/v1/prices?/api/v1/solve",
        "/api/v1/prices#/api/v1/solve",
        "/api/v1/solve/../prices",
        "/api/v1/solve/%2e%2e/prices",
        "/sign-in/../api/v1/prices",
        "http://localhost/api/v1/prices"
      })
  void shouldNotTakePricesUnderAnotherSpellingOfThePath(String target) throws IOException {
    String body = "{\"symbol\": \"PORT\", \"price\": 1}";
    for (String token : List.of("", ISSUER.issue("ada", "trader"))) {
      // A socket, since a client would tidy the path.
      try (Socket socket = new Socket(service.url().getHost(), service.url().getPort())) {
        socket.setSoTimeout((int) Api.PATIENCE.toMillis());
        String request =
            "POST %s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s"
                .formatted(target, token, body.length(), body);
        socket.getOutputStream().write(request.getBytes(UTF_8));

        assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
            .matches("HTTP/1.1 40[0134]");
      }
    }
  }

  @Test
  void shouldNameTheUserAndTheHighestRole() throws JOSEException {
    Api.Reply me =
        as(ISSUER.sign(
                ISSUER
                    .claims()
                    .subject("u-1")
                    .claim("email", "ada@example.com")
                    .claim("roles", List.of("trader", "reader"))))
            .get("/api/v1/me");

    assertThat(me.at("/name")).isEqualTo("ada@example.com (u-1)");
    assertThat(me.at("/role")).isEqualTo("trader");
    assertThat(as(ISSUER.issue("token", "reader")).get("/api/v1/me").at("/name"))
        .isEqualTo("user (token)");
  }

  @Test
  void shouldTakeATokenThatListsManyGroups() throws JOSEException {
    as(ISSUER.sign(ISSUER.claims().claim("groups", "x".repeat(12_000))))
        .get("/api/v1/me")
        .expect(200);
  }

  @Test
  @Timeout(60)
  void shouldEndAnEventStreamWhenItsTokenExpires() throws Exception {
    Date expiry = Issuer.inSeconds(4);
    var stream = open("GET", "/api/v1/events", ISSUER.sign(ISSUER.claims().expirationTime(expiry)));

    assertThat(new String(stream.body().readAllBytes(), UTF_8)).contains("open");
    assertThat(Instant.now()).isAfter(expiry.toInstant().minusMillis(1100));
  }

  @Test
  void shouldRefuseASignInThatIsMalformedOrTooLarge() {
    Api anyone = new Api(service.url());

    anyone.post("/sign-in/start", "{").expect(400);
    assertThat(anyone.post("/sign-in/finish", "{\"redirectUri\": \"/\"}").expect(400).at("/field"))
        .isEqualTo("code");
    anyone.post("/sign-in/renew", " ".repeat(40_000)).expect(413);
  }

  @Test
  void shouldPutTheUserOfEachWriteInItsRecord() {
    as(ISSUER.issue("zoë\n", "trader"))
        .post("/api/v1/activity", Samples.fill("header"))
        .expect(202);
    as(TOKEN).post("/api/v1/activity", Samples.fill("header")).expect(202);

    Set<String> users = new TreeSet<>();
    String topic = service.topics().activity();
    try (var consumer = new KafkaConsumer<byte[], byte[]>(service.clients().consumer())) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList());
      Api.patiently()
          .until(
              () -> {
                for (var record : consumer.poll(Duration.ofMillis(50))) {
                  Header user = record.headers().lastHeader("Rebalancer-User");
                  users.add(new String(user.value(), UTF_8));
                }
                return users.size() == 2;
              });
    }
    assertThat(users).containsExactly("token", "zoë\uFFFD");
  }

  private static Api as(String token) {
    return new Api(service.url(), "Authorization", "Bearer " + token);
  }
}
