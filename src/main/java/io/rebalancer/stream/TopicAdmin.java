package io.rebalancer.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Blocking operations on whole topics. A change returns once a broker's metadata shows it. */
public record TopicAdmin(Admin admin) {
  private static final Duration METADATA_WAIT = Duration.ofMinutes(1);

  /** Returns null if there is no such topic. */
  @Nullable TopicDescription find(String topic) {
    try {
      var options = new DescribeTopicsOptions().includeAuthorizedOperations(true);
      return result(admin.describeTopics(List.of(topic), options).allTopicNames()).get(topic);
    } catch (UnknownTopicOrPartitionException missing) {
      return null;
    } catch (TopicAuthorizationException e) {
      throw lacksRight("Describe", topic);
    }
  }

  /** Returns 0 if there is no such topic. */
  int partitions(String topic) {
    TopicDescription found = find(topic);
    return found == null ? 0 : found.partitions().size();
  }

  Config config(String topic) {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try {
      return result(admin.describeConfigs(List.of(resource)).all()).values().iterator().next();
    } catch (TopicAuthorizationException e) {
      throw lacksRight("DescribeConfigs", topic);
    }
  }

  /** The offset of each partition. The latest includes the records of open transactions. */
  Map<TopicPartition, Long> offsets(String topic, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    for (int partition = partitions(topic) - 1; partition >= 0; partition--) {
      asked.put(new TopicPartition(topic, partition), which);
    }
    Map<TopicPartition, Long> offsets = new HashMap<>();
    result(admin.listOffsets(asked).all()).forEach((each, at) -> offsets.put(each, at.offset()));
    return offsets;
  }

  void create(NewTopic topic) {
    Uuid id;
    try {
      var creation = admin.createTopics(List.of(topic));
      result(creation.all());
      id = result(creation.topicId(topic.name()));
    } catch (TopicAuthorizationException e) {
      throw lacksRight("Create", topic.name());
    }
    awaitMetadata(topic.name(), () -> id.equals(id(topic.name())));
  }

  /** Does nothing if there is no such topic. */
  void delete(String topic) {
    try {
      result(admin.deleteTopics(List.of(topic)).all());
    } catch (UnknownTopicOrPartitionException missing) {
      return;
    } catch (TopicAuthorizationException e) {
      throw lacksRight("Delete", topic);
    }
    awaitMetadata(topic, () -> find(topic) == null);
  }

  /** Returns null if there is no such topic. */
  @Nullable Uuid id(String topic) {
    TopicDescription found = find(topic);
    return found == null ? null : found.topicId();
  }

  /** Throws unless this user may delete the existing topic, and create it again. */
  void requireReplaceable(String topic) {
    TopicDescription found = find(topic);
    if (found != null
        && found.authorizedOperations() != null
        && !found.authorizedOperations().contains(AclOperation.DELETE)) {
      throw lacksRight("Delete", topic);
    }
    try {
      var dryRun = new CreateTopicsOptions().validateOnly(true);
      result(admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1)), dryRun).all());
    } catch (TopicAuthorizationException e) {
      throw lacksRight("Create", topic);
    } catch (TopicExistsException expected) {
      // The broker checks the right first.
    }
  }

  private static ServiceException lacksRight(String right, String topic) {
    return new ServiceException(
        "This user lacks the " + right + " right on the topic " + topic + ".");
  }

  private static void awaitMetadata(String topic, BooleanSupplier changed) {
    if (!becomesTrue(changed, METADATA_WAIT)) {
      throw new ServiceException("The brokers do not show the change to the topic " + topic + ".");
    }
  }

  /** Polls a condition. Returns false if it does not hold within the time. */
  static boolean becomesTrue(BooleanSupplier condition, Duration time) {
    Instant deadline = Instant.now().plus(time);
    while (!condition.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        return false;
      }
      try {
        Thread.sleep(50);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    return true;
  }

  /** Waits for an admin call, and throws the broker's own exception if it fails. */
  public static <T> T result(KafkaFuture<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
