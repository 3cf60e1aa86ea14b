package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Toy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker behind TLS and SASL, whose topics someone else makes, as docs/kafka-cluster.md says. */
class SecuredBrokerIT {
  private static final String STORE_PASSWORD = "store-s3cret";
  private static final String PLAIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  @TempDir static Path folder;

  private static EmbeddedBroker broker;
  private static Settings operator;

  @BeforeAll
  static void startBroker() throws Exception {
    String keys = folder.resolve("keys.p12").toString();
    List<String> keytool =
        new ArrayList<>(
            List.of(Program.jdkTool("keytool"), "-keystore", keys, "-storepass", STORE_PASSWORD));
    keytool.addAll(
        List.of("-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1".split(" ")));
    new Program(folder, Map.of(), keytool).result();

    Map<String, String> settings =
        new HashMap<>(Map.of("data-dir", folder.toString(), "broker.port", "0"));
    for (String store :
        List.of("embedded.ssl.keystore", "embedded.ssl.truststore", "kafka.ssl.truststore")) {
      settings.putAll(Map.of(store + ".location", keys, store + ".password", STORE_PASSWORD));
    }
    settings.putAll(
        Map.of(
            "embedded.listener.security.protocol.map", "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
            "embedded.sasl.enabled.mechanisms", "PLAIN",
            "embedded.sasl.mechanism.inter.broker.protocol", "PLAIN",
            "embedded.listener.name.clients.plain.sasl.jaas.config",
                PLAIN
                    + " username=admin password=admin user_admin=admin user_desk=\"desk-s3cret\";",
            "embedded.authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "embedded.super.users", "User:admin;User:ANONYMOUS",
            "kafka.security.protocol", "SASL_SSL",
            "kafka.sasl.mechanism", "PLAIN",
            "kafka.sasl.jaas.config", PLAIN + " username=admin password=admin;"));
    broker = new EmbeddedBroker(Settings.load(settings));
    broker.start();
    operator =
        Settings.load(settings)
            .with("kafka.bootstrap.servers", broker.address())
            .with("application-id", "desk")
            .with("topics.prices", "desk-ticks");

    Files.writeString(
        Files.createDirectory(folder.resolve("config")).resolve("rebalancer.properties"),
        """
        application-id=desk
        topics.prices=desk-ticks
        partitions=3
        kafka.security.protocol=SASL_SSL
        kafka.sasl.mechanism=PLAIN
        kafka.ssl.truststore.location=keys.p12
        """);
    prepareTopicsAndRights();
  }

  private static void prepareTopicsAndRights() throws Exception {
    List<NewTopic> topics = new ArrayList<>();
    for (String name :
        "desk.markets desk.subscriptions desk-ticks desk.activity desk.rejections desk.view.instances desk-events-repartition"
            .split(" ", -1)) {
      topics.add(new NewTopic(name, name.equals("desk.activity") ? 5 : 3, (short) 1));
    }
    for (String name :
        "desk.allocations desk.view.markets desk.view.accounts desk.view.quotes desk-books-changelog"
            .split(" ", -1)) {
      topics.add(new NewTopic(name, 3, (short) 1).configs(Map.of("cleanup.policy", "compact")));
    }
    try (Admin admin = new KafkaClients(operator).admin()) {
      admin.createTopics(topics).all().get();
      admin
          .createAcls(
              List.of(
                  allow(ResourceType.TOPIC, "desk", AclOperation.READ),
                  allow(ResourceType.TOPIC, "desk", AclOperation.WRITE),
                  allow(ResourceType.TOPIC, "desk", AclOperation.DESCRIBE_CONFIGS),
                  allow(ResourceType.TOPIC, "desk-events-repartition", AclOperation.DELETE),
                  allow(ResourceType.GROUP, "desk", AclOperation.READ),
                  allow(ResourceType.TRANSACTIONAL_ID, "desk", AclOperation.WRITE)))
          .all()
          .get();
    }
  }

  private static AclBinding allow(ResourceType type, String prefix, AclOperation operation) {
    return new AclBinding(
        new ResourcePattern(type, prefix, PatternType.PREFIXED),
        new AccessControlEntry("User:desk", "*", operation, AclPermissionType.ALLOW));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void shouldWorkAndLogNoSecretWhenItMayNotCreateTopics() throws Exception {
    Map<String, String> talkative =
        Map.of(
            "REBALANCER_LOG_LEVEL",
            "DEBUG",
            "REBALANCER_LOG_LIBRARY_LEVEL",
            "DEBUG",
            "REBALANCER_API_TOKEN",
            "token-s3cret");
    try (Program serve = serve("password=\"desk-s3cret\";", talkative).awaitReady();
        Client client = new Client(operator)) {
      client.send(client.topics.markets(), null, Toy.MARKET);
      client.send(client.topics.prices(), null, Toy.snapshot(20, 1_000));
      client.send(client.topics.subscriptions(), null, Toy.subscription("ann"));
      client.await("ann", allocation -> allocation.path("status").asText().equals("OPTIMAL"));
      assertOrdersAreRefused(serve, client);
      assertThat(call(serve, "PUT", "models/m", "{\"weights\": {\"A\": 1}}").body())
          .contains("models are off", "desk.models");
      serve.stop();
      for (String topic : List.of("desk.orders", "desk.record", "desk.models")) {
        assertThat(
                serve
                    .log()
                    .lines()
                    .filter(line -> line.contains(topic) && line.matches(".*\\b(WARN|ERROR)\\b.*")))
            .singleElement()
            .asString()
            .contains("off: the topic " + topic, "may not create it");
      }
      assertThat(serve.log().contains("sasl.jaas.config = [hidden]")).isTrue();
      assertThat(serve.log().lines().filter(line -> line.contains("s3cret"))).isEmpty();
    }
  }

  /** The topics and rights are those of release 1. A pause needs no others. */
  private static void assertOrdersAreRefused(Program serve, Client client) throws Exception {
    String terms =
        Toy.subscription("bob").replace("\"publish\": \"ALWAYS\"", "\"orders\": \"AUTO\"");
    client.send(client.topics.subscriptions(), "bob", terms);
    assertThat(client.awaitRejection("bob").get("error").asText()).contains("policy.orders");

    HttpResponse<String> refusal = call(serve, "PUT", "subscriptions/bob", terms);
    assertThat(refusal.statusCode()).isEqualTo(400);
    assertThat(refusal.body()).contains("subscription.policy.orders", "desk.orders");
    assertThat(call(serve, "POST", "markets/toy/pause", "").body()).contains("\"paused\":true");
  }

  private static HttpResponse<String> call(Program serve, String method, String route, String body)
      throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(serve.url() + "/api/v1/" + route))
            .header("Authorization", "Bearer token-s3cret")
            .method(method, BodyPublishers.ofString(body))
            .build();
    return HttpClient.newHttpClient().send(request, BodyHandlers.ofString());
  }

  @Test
  void shouldSayOneSentenceWhenThePasswordIsWrong() throws Exception {
    assertRefused(serve("password=\"wrong-s3cret\";", Map.of()), 1, "Cannot sign in to the broker");
  }

  @Test
  void shouldNotQuoteThePasswordWhenTheJaasEntryIsMalformed() throws Exception {
    assertRefused(serve("password=desk s3cret;", Map.of()), 2, "kafka.sasl.jaas.config");
  }

  @Test
  void shouldNameTheTopicWhenOneIsMissingAndMayNotBeCreated() throws Exception {
    Map<String, String> renamed = Map.of("REBALANCER_TOPICS_ACTIVITY", "desk.fills");
    assertRefused(serve("password=\"desk-s3cret\";", renamed), 1, "create them: desk.fills.");
  }

  @Test
  void shouldNameTheRightWhenEventsCouldNeverBeDeleted() throws Exception {
    try (Admin admin = new KafkaClients(operator).admin()) {
      admin
          .createAcls(List.of(allow(ResourceType.TOPIC, "desk2", AclOperation.CREATE)))
          .all()
          .get();
    }
    Map<String, String> other = Map.of("REBALANCER_APPLICATION_ID", "desk2");

    assertRefused(
        serve("password=\"desk-s3cret\";", other),
        1,
        "Delete right on the topic desk2-events-repartition");
  }

  private static void assertRefused(Program serve, int exitCode, String cause) throws Exception {
    try (serve) {
      assertThat(serve.exitCode()).as(serve.log()).isEqualTo(exitCode);
      assertThat(serve.log()).hasLineCount(1).contains(cause).doesNotContain("s3cret");
    }
  }

  private static Program serve(String password, Map<String, String> more) {
    Map<String, String> environment = new HashMap<>(more);
    environment.put("REBALANCER_KAFKA_SSL_TRUSTSTORE_PASSWORD", STORE_PASSWORD);
    environment.put("REBALANCER_KAFKA_SASL_JAAS_CONFIG", PLAIN + " username=desk " + password);
    return Program.rebalancer(
        folder, environment, "serve", "--port", 0, "--bootstrap-servers", broker.address());
  }
}
