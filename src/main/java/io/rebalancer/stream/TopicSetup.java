package io.rebalancer.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the missing topics, and checks the configuration of those that exist. */
final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  static final String POLICY = "cleanup.policy";
  private static final String MAX_MESSAGE_BYTES = "max.message.bytes";

  /** Kafka compacts and deletes only closed segments, so small ones keep a topic small. */
  private static final int SEGMENT_BYTES = 32 << 20;

  /** Far longer than any outage of the program that sends orders to the broker. */
  private static final Duration ORDER_RETENTION = Duration.ofDays(30);

  /**
   * What the topics on the broker turned out to be.
   *
   * @param books the number of partitions among which the investors are split
   * @param limit that of the topics that release 1 had
   * @param orderLimit that of the orders topic
   * @param entryLimit that of the record topic
   * @param stateTopics the topic ids of the changelog and the repartition topic, by name
   */
  record TopicLayout(
      int books,
      RecordLimit limit,
      RecordLimit orderLimit,
      RecordLimit entryLimit,
      Map<String, Uuid> stateTopics,
      OptionalTopics optional) {}

  private final Settings settings;
  private final Topics topics;
  private final int maxRecordBytes;
  private final int requestedBooks;
  private final int pricePartitions;
  private final short replicas;
  private final Duration lag;

  TopicSetup(Settings settings) {
    this.settings = settings;
    this.topics = settings.topics();
    this.maxRecordBytes = new KafkaClients(settings).maxRecordBytes();
    requestedBooks = settings.integer("partitions", 1, Integer.MAX_VALUE);
    pricePartitions = settings.integer("price-partitions", 1, Integer.MAX_VALUE);
    replicas = (short) settings.integer("replication-factor", -1, Short.MAX_VALUE);
    lag = Duration.ofSeconds(settings.integer("compaction-lag-seconds"));
    String policy = "kafka.topic." + POLICY;
    if (settings.under("kafka.topic.").containsKey(POLICY)) {
      throw settings.invalid(policy, "left out, since each topic needs a policy of its own");
    }
  }

  private List<NewTopic> definitions(int partitions) {
    return List.of(
        define(topics.markets(), pricePartitions, Map.of(POLICY, "delete")),
        define(topics.prices(), pricePartitions, Map.of(POLICY, "delete")),
        define(topics.subscriptions(), partitions, Map.of(POLICY, "delete")),
        define(topics.activity(), partitions, Map.of(POLICY, "delete")),
        define(topics.rejections(), 1, Map.of(POLICY, "delete")),
        define(topics.allocations(), partitions, compacted(lag)),
        define(topics.accounts(), partitions, compacted(Duration.ZERO)),
        define(topics.acceptedMarkets(), 1, compacted(Duration.ZERO)),
        define(topics.quotes(), 1, compacted(Duration.ZERO)),
        define(
            topics.instances(),
            1,
            Map.of(POLICY, "delete", "retention.ms", 600_000, "segment.ms", 600_000)),
        define(
            topics.events(), partitions, Map.of(POLICY, "delete", "segment.bytes", SEGMENT_BYTES)),
        define(topics.changelog(), partitions, compacted(Duration.ZERO)));
  }

  private static Map<String, Object> compacted(Duration lag) {
    return Map.of(
        POLICY, "compact", "min.compaction.lag.ms", lag.toMillis(), "segment.bytes", SEGMENT_BYTES);
  }

  private NewTopic define(String name, int partitions, Map<String, Object> config) {
    Map<String, String> all = new HashMap<>();
    all.put(MAX_MESSAGE_BYTES, Integer.toString(maxRecordBytes));
    config.forEach((key, value) -> all.put(key, value.toString()));
    all.putAll(settings.under("kafka.topic."));
    if (name.equals(topics.events())) {
      // Kafka Streams purges the records that the books have read. Retention must delete none.
      all.putAll(retention(-1));
    }
    return new NewTopic(name, Optional.of(partitions), Optional.of(replicas).filter(n -> n != -1))
        .configs(all);
  }

  /** Its retention is its own, whatever the settings say. */
  private NewTopic defineOptional(String name, int partitions, long retentionMillis) {
    NewTopic topic = define(name, partitions, Map.of(POLICY, "delete"));
    Map<String, String> config = new HashMap<>(topic.configs());
    config.putAll(retention(retentionMillis));
    return topic.configs(config);
  }

  private static Map<String, String> retention(long millis) {
    return Map.of("retention.ms", Long.toString(millis), "retention.bytes", "-1");
  }

  TopicLayout ensure(Admin admin, Set<String> existing, DataLossHandler dataLoss)
      throws InterruptedException {
    List<NewTopic> definitions = definitions(booksInUse(admin, existing));
    create(admin, definitions.stream().filter(topic -> !existing.contains(topic.name())).toList());
    TopicDescription changelog = description(admin, topics.changelog());
    TopicDescription events = description(admin, topics.events());
    int books = changelog.partitions().size();
    int eventPartitions = events.partitions().size();
    if (eventPartitions != books) {
      throw new ServiceException(
          "The topic %s has %d partitions, but must have the %d of %s."
              .formatted(topics.events(), eventPartitions, books, topics.changelog()));
    }
    if (books != requestedBooks && !settings.isDefault("partitions")) {
      LOG.warn(
          "The setting partitions is {}, but the service has {} books. Only the repartition command changes that.",
          requestedBooks,
          books);
    }
    Set<AclOperation> allowed = events.authorizedOperations();
    if (allowed != null && !allowed.contains(AclOperation.DELETE)) {
      throw new ServiceException(
          "This user lacks the Delete right on the topic "
              + topics.events()
              + ", which would grow for ever without it.");
    }
    int largest = checkConfigs(admin, definitions, dataLoss);
    NewTopic orders = defineOptional(topics.orders(), books, ORDER_RETENTION.toMillis());
    NewTopic record = defineOptional(topics.record(), 1, -1);
    // Models are few, so all are kept, and none can expire unread.
    NewTopic models = defineOptional(topics.models(), 1, -1);
    OptionalTopics optional =
        new OptionalTopics(
            new OptionalTopicSetup(orders, "Orders are off", false, false)
                .ensure(admin, existing, topics),
            new OptionalTopicSetup(record, "The record of decisions is off", true, false)
                .ensure(admin, existing, topics),
            new OptionalTopicSetup(models, "Models are off", true, true)
                .ensure(admin, existing, topics));
    return new TopicLayout(
        books,
        new RecordLimit(largest),
        optionalLimit(admin, orders, optional.orders()),
        optionalLimit(admin, record, optional.record()),
        Map.of(changelog.name(), changelog.topicId(), events.name(), events.topicId()),
        optional);
  }

  private RecordLimit optionalLimit(Admin admin, NewTopic topic, boolean isUsed)
      throws InterruptedException {
    int allowed = isUsed ? maxMessageBytes(readConfig(admin, topic.name())) : maxRecordBytes;
    return new RecordLimit(Math.min(maxRecordBytes, allowed));
  }

  /** A topic that is created for an existing service must fit its books, whatever the setting. */
  private int booksInUse(Admin admin, Set<String> existing) throws InterruptedException {
    for (String topic : List.of(topics.changelog(), topics.events())) {
      if (existing.contains(topic)) {
        return description(admin, topic).partitions().size();
      }
    }
    return requestedBooks;
  }

  private static void create(Admin admin, List<NewTopic> missing) throws InterruptedException {
    for (var creation : admin.createTopics(missing).values().entrySet()) {
      try {
        creation.getValue().get();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof AuthorizationException) {
          List<String> names = missing.stream().map(NewTopic::name).toList();
          throw new ServiceException(
              "These topics are missing, and the broker does not let this user create them: "
                  + String.join(", ", names)
                  + ".");
        }
        // Another instance may have created it first.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw new ServiceException("Cannot create the topic " + creation.getKey(), e);
        }
      }
    }
  }

  /**
   * Retries, since a new topic reaches a broker's metadata a moment after its creation is
   * confirmed.
   */
  static TopicDescription description(Admin admin, String topic) throws InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        var options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
        return admin
            .describeTopics(List.of(topic), options)
            .allTopicNames()
            .get()
            .values()
            .iterator()
            .next();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || attempt == 200) {
          throw new ServiceException("Cannot use the topic " + topic, e);
        }
        Thread.sleep(100);
      }
    }
  }

  /**
   * Checks each topic's cleanup policy, and returns the size of the largest record that fits in
   * every topic whose records grow with the market.
   */
  private int checkConfigs(Admin admin, List<NewTopic> definitions, DataLossHandler dataLoss)
      throws InterruptedException {
    Set<String> growWithMarkets =
        Set.of(
            topics.events(),
            topics.changelog(),
            topics.acceptedMarkets(),
            topics.accounts(),
            topics.quotes(),
            topics.allocations());
    int largest = maxRecordBytes;
    for (NewTopic topic : definitions) {
      Config config = readConfig(admin, topic.name());
      ConfigEntry policy = config.get(POLICY);
      if (policy != null && !policy.value().equals(topic.configs().get(POLICY))) {
        wrongPolicy(topic, policy.value(), dataLoss);
      }
      if (growWithMarkets.contains(topic.name())) {
        largest = Math.min(largest, maxMessageBytes(config));
      }
    }
    return largest;
  }

  private static int maxMessageBytes(Config config) {
    ConfigEntry limit = config.get(MAX_MESSAGE_BYTES);
    return limit == null ? Integer.MAX_VALUE : Integer.parseInt(limit.value());
  }

  private void wrongPolicy(NewTopic topic, String policy, DataLossHandler dataLoss) {
    String fault =
        "The topic %s has cleanup.policy=%s, and needs %s so that nothing is lost."
            .formatted(topic.name(), policy, topic.configs().get(POLICY));
    // Compaction keeps one record per investor, so it could drop a fill or an account unread.
    boolean changesAccounts =
        Set.of(topics.activity(), topics.subscriptions()).contains(topic.name());
    if (Set.of(topics.changelog(), topics.events()).contains(topic.name())
        || (changesAccounts && dataLoss.isFatal(topic.name()))) {
      throw new ServiceException(fault);
    }
    LOG.warn(fault);
  }

  /** Returns an empty config if it cannot be read: the service also runs without that ACL. */
  static Config readConfig(Admin admin, String topic) throws InterruptedException {
    try {
      var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
      return admin.describeConfigs(List.of(resource)).all().get().values().iterator().next();
    } catch (ExecutionException e) {
      LOG.debug("Cannot check the topic {}: {}", topic, ServiceException.reason(e));
      return new Config(List.of());
    }
  }
}
