package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The orders, record and models topics, on a broker that allows whatever no ACL covers. */
class OptionalTopicsTest {
  private static EmbeddedBroker broker;
  private static Settings settings;
  private static Admin client;
  private static TopicAdmin admin;

  @BeforeAll
  static void start(@TempDir Path folder) {
    Settings given =
        Settings.load(
            Map.of(
                "data-dir", folder.toString(),
                "broker.port", "0",
                "partitions", "2",
                "kafka.topic.retention.ms", "3600000",
                "embedded.authorizer.class.name",
                    "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "embedded.allow.everyone.if.no.acl.found", "true"));
    broker = new EmbeddedBroker(given);
    broker.start();
    settings = given.with("kafka.bootstrap.servers", broker.address());
    client = new KafkaClients(settings).admin();
    admin = new TopicAdmin(client);
  }

  @AfterAll
  static void stop() {
    client.close();
    broker.close();
  }

  @Test
  void shouldCreateThemToLoseNothingWhateverTheRetentionOfOtherTopics() throws Exception {
    Topics topics = settings.topics();

    assertThat(setUp(settings).optional()).isEqualTo(OptionalTopics.ALL);
    assertThat(admin.partitions(topics.orders())).isEqualTo(2);
    assertThat(admin.partitions(topics.record())).isOne();
    assertThat(admin.config(topics.orders()).get("cleanup.policy").value()).isEqualTo("delete");
    assertThat(admin.config(topics.orders()).get("retention.ms").value()).isEqualTo("2592000000");
    assertThat(admin.config(topics.record()).get("retention.ms").value()).isEqualTo("-1");
    assertThat(admin.config(topics.models()).get("cleanup.policy").value()).isEqualTo("delete");
    assertThat(admin.config(topics.models()).get("retention.ms").value()).isEqualTo("-1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plain     | 1 | delete         |                  | true  | true
          compacted | 1 | compact        |                  | false | false
          both      | 1 | delete,compact |                  | false | false
          split     | 2 | delete         |                  | true  | true
          unread    | 1 | delete         | READ             | true  | false
          unwritten | 1 | delete         | WRITE            | false | false
          unchecked | 1 | delete         | DESCRIBE_CONFIGS | false | false
          hidden    | 1 | delete         | ALL              | false | false
          """)
  void shouldUseAnExistingTopicOnlyIfItIsFit(
      String name,
      int partitions,
      String policy,
      AclOperation denied,
      boolean forOrders,
      boolean forRecord)
      throws Exception {
    NewTopic topic =
        new NewTopic(name, partitions, (short) 1).configs(Map.of("cleanup.policy", policy));
    admin.create(topic);
    if (denied != null) {
      AclBinding denial = acl(name, denied, AclPermissionType.DENY);
      client
          .createAcls(List.of(acl(name, AclOperation.ALL, AclPermissionType.ALLOW), denial))
          .all()
          .get();
      await().until(() -> !client.describeAcls(denial.toFilter()).values().get().isEmpty());
    }

    assertThat(
            new OptionalTopicSetup(topic, "Off", false, false)
                .ensure(client, existing(), settings.topics()))
        .isEqualTo(forOrders);
    assertThat(
            new OptionalTopicSetup(topic, "Off", true, false)
                .ensure(client, existing(), settings.topics()))
        .isEqualTo(forRecord);
  }

  @Test
  void shouldTakeTheModelsTopicWithEitherPolicyButNotWithoutTheRightToReadIt() throws Exception {
    admin.create(
        new NewTopic("kept.models", 3, (short) 1).configs(Map.of("cleanup.policy", "delete")));
    Settings kept = settings.with("application-id", "kept");
    assertThat(setUp(kept).optional()).isEqualTo(OptionalTopics.ALL);

    AclBinding denial = acl("kept.models", AclOperation.ALL, AclPermissionType.DENY);
    client.createAcls(List.of(denial)).all().get();
    await().until(() -> !existing().contains("kept.models"));

    assertThat(setUp(kept).optional()).isEqualTo(new OptionalTopics(true, true, false));
  }

  @Test
  void shouldKeepTheirSizeLimitsToThemselves() throws Exception {
    Settings small = settings.with("application-id", "small");
    admin.create(
        new NewTopic("small.orders", 1, (short) 1).configs(Map.of("max.message.bytes", "300000")));
    admin.create(
        new NewTopic("small.record", 1, (short) 1).configs(Map.of("max.message.bytes", "200000")));

    TopicSetup.TopicLayout layout = setUp(small);

    assertThat(layout.limit().bytes()).isEqualTo(new KafkaClients(small).maxRecordBytes());
    assertThat(layout.orderLimit().bytes()).isEqualTo(300_000);
    assertThat(layout.entryLimit().bytes()).isEqualTo(200_000);
  }

  @Test
  void shouldTurnOffOneWhoseNameAnOlderTopicHas() throws Exception {
    Settings renamed =
        settings
            .with("application-id", "old")
            .with("topics.activity", "old.orders")
            .with("topics.prices", "old.models")
            .with("topics.rejections", "old.record");

    assertThat(setUp(renamed).optional()).isEqualTo(new OptionalTopics(false, false, false));
    assertThat(admin.config("old.record").get("retention.ms").value()).isEqualTo("3600000");
    assertThat(setUp(renamed.with("topics.orders", "old.new")).optional())
        .isEqualTo(new OptionalTopics(true, false, false));
    assertThatThrownBy(() -> renamed.with("topics.orders", "old.orders").topics())
        .hasMessageContaining("topics.orders");
  }

  private static TopicSetup.TopicLayout setUp(Settings service) throws InterruptedException {
    try (TopicProducer producer = new TopicProducer(new KafkaClients(service))) {
      return new TopicSetup(service)
          .ensure(client, existing(), new DataLossHandler(service, producer));
    }
  }

  private static Set<String> existing() {
    return TopicAdmin.result(client.listTopics().names());
  }

  private static AclBinding acl(String topic, AclOperation operation, AclPermissionType type) {
    return new AclBinding(
        new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
        new AccessControlEntry("User:ANONYMOUS", "*", operation, type));
  }
}
