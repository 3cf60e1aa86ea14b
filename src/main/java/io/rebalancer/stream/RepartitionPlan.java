package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;

/**
 * The topics that replace the changelog and the repartition topic. They have the old ones' replicas
 * and configuration, which a later run can no longer read from the broker.
 *
 * @param oldEventsId the id of the old repartition topic, which is the first to be deleted
 */
record RepartitionPlan(NewTopic changelog, NewTopic events, Uuid oldEventsId) {
  private static final int VERSION = 1;

  static RepartitionPlan of(TopicAdmin admin, Topics topics, int books) {
    return new RepartitionPlan(
        resized(admin, topics.changelog(), books),
        resized(admin, topics.events(), books),
        requireNonNull(admin.id(topics.events())));
  }

  private static NewTopic resized(TopicAdmin admin, String name, int partitions) {
    TopicDescription old = requireNonNull(admin.find(name));
    Map<String, String> config = new HashMap<>();
    for (ConfigEntry entry : admin.config(name).entries()) {
      if (entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG) {
        config.put(entry.name(), entry.value());
      }
    }
    short replicas = (short) old.partitions().get(0).replicas().size();
    return new NewTopic(name, partitions, replicas).configs(config);
  }

  int books() {
    return changelog.numPartitions();
  }

  byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(VERSION);
      write(out, changelog);
      write(out, events);
      out.writeUTF(oldEventsId.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(DataOutputStream out, NewTopic topic) throws IOException {
    out.writeUTF(topic.name());
    out.writeInt(topic.numPartitions());
    out.writeShort(topic.replicationFactor());
    out.writeInt(topic.configs().size());
    for (var entry : topic.configs().entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
  }

  static RepartitionPlan decode(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      if (in.readByte() != VERSION) {
        throw new ServiceException(
            "A later release began to change the number of books: use it to finish.");
      }
      return new RepartitionPlan(read(in), read(in), Uuid.fromString(in.readUTF()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static NewTopic read(DataInputStream in) throws IOException {
    NewTopic topic = new NewTopic(in.readUTF(), in.readInt(), in.readShort());
    Map<String, String> config = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      config.put(in.readUTF(), in.readUTF());
    }
    return topic.configs(config);
  }
}
