package io.rebalancer.stream;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/**
 * Keeps every instance out of the service's consumer group, by being its only member. A broker
 * admits no member whose assignor differs from the group's, so this holds for any release.
 */
final class GroupLock implements AutoCloseable {
  private static final Duration JOIN_WAIT = Duration.ofMinutes(1);

  private final Admin admin;
  private final String group;
  private final KafkaConsumer<byte[], byte[]> member;

  /** Joins the group, or throws a {@link ServiceException} if it has a live member. */
  GroupLock(Admin admin, Settings settings) {
    this.admin = admin;
    group = settings.topics().applicationId();
    // A killed process stays a member until its session ends.
    Duration session = Duration.ofMillis(settings.integer("kafka.session.timeout.ms"));
    if (!TopicAdmin.becomesTrue(() -> members().isEmpty(), session.plusSeconds(3))) {
      throw inUse();
    }
    Map<String, Object> properties = new KafkaClients(settings).consumer();
    properties.remove("group.instance.id");
    properties.put("group.id", group);
    properties.put("group.protocol", "classic");
    properties.put("partition.assignment.strategy", RangeAssignor.class.getName());
    properties.put("enable.auto.commit", false);
    // It never polls again, and stays a member by its heartbeats.
    properties.put("max.poll.interval.ms", Duration.ofDays(7).toMillis() + "");
    member = new KafkaConsumer<>(properties);
    try {
      join(settings.topics());
    } catch (RuntimeException e) {
      member.close();
      throw e;
    }
  }

  /** It subscribes to the inputs, since the broker expires an active group's other offsets. */
  private void join(Topics topics) {
    member.subscribe(topics.inputs());
    boolean joined =
        TopicAdmin.becomesTrue(
            () -> {
              member.poll(Duration.ofMillis(100));
              return member.groupMetadata().generationId() > 0;
            },
            JOIN_WAIT);
    if (!joined || !isHeld()) {
      throw inUse();
    }
  }

  private ServiceException inUse() {
    return new ServiceException(
        "An instance of " + group + ", or another repartition command, is running: stop it first.");
  }

  private boolean isHeld() {
    List<String> ids = members().stream().map(MemberDescription::consumerId).toList();
    return ids.equals(List.of(member.groupMetadata().memberId()));
  }

  /** Throws if the membership has lapsed, since an instance may have run meanwhile. */
  void requireHeld() {
    if (!isHeld()) {
      throw new ServiceException(
          "This command has lost its place in the group " + group + ": run it again.");
    }
  }

  private Collection<MemberDescription> members() {
    try {
      var groups = TopicAdmin.result(admin.describeConsumerGroups(List.of(group)).all());
      return groups.values().iterator().next().members();
    } catch (GroupIdNotFoundException expired) {
      return List.of();
    }
  }

  /** The group's offsets, once no transaction is about to change them. A value may be null. */
  Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> partitions) {
    return member.committed(partitions);
  }

  ConsumerGroupMetadata membership() {
    return member.groupMetadata();
  }

  @Override
  public void close() {
    member.close();
  }
}
