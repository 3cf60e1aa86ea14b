package io.rebalancer.stream;

import io.rebalancer.model.InvalidInputException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The properties of plain Kafka clients, with the user's {@code kafka.*} settings on top. */
public final class KafkaClients {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(8);

  private final Settings settings;

  public KafkaClients(Settings settings) {
    this.settings = settings;
  }

  public String bootstrapServers() {
    String given = settings.text("kafka.bootstrap.servers");
    return given.isEmpty() ? "localhost:" + settings.text("broker.port") : given;
  }

  /** For a producer of byte arrays. */
  public Map<String, Object> producer() {
    return properties(
        "producer.",
        Map.of(
            "key.serializer", ByteArraySerializer.class,
            "value.serializer", ByteArraySerializer.class,
            "max.request.size", maxRecordBytes()));
  }

  /** For a consumer of byte arrays that sees committed records only, and is in no group. */
  public Map<String, Object> consumer() {
    return properties(
        "consumer.",
        Map.of(
            "key.deserializer",
            ByteArrayDeserializer.class,
            "value.deserializer",
            ByteArrayDeserializer.class,
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "enable.auto.commit",
            false,
            "allow.auto.create.topics",
            false));
  }

  private Map<String, Object> properties(String client, Map<String, Object> defaults) {
    Map<String, Object> properties = new HashMap<>(defaults);
    properties.put("enable.metrics.push", false);
    properties.putAll(settings.under("kafka."));
    properties.put("bootstrap.servers", bootstrapServers());
    properties.putAll(settings.under("kafka." + client));
    return properties;
  }

  int maxRecordBytes() {
    return settings.integer("max-record-bytes", 1 << 16, Integer.MAX_VALUE);
  }

  /** A new admin client, which the caller closes. */
  public Admin admin() {
    try {
      return Admin.create(properties("admin.", Map.of()));
    } catch (KafkaException e) {
      String reason = ServiceException.reason(e);
      if (reason.startsWith("No resolvable bootstrap urls")) {
        throw unreachable();
      }
      // The JAAS parser's message quotes the faulty text, which may be the password.
      throw new InvalidInputException(
          "",
          isFromJaasParser(e)
              ? "The setting kafka.sasl.jaas.config is not a JAAS entry, which has the form"
                  + " MODULE required name=\"value\";"
              : "The Kafka settings cannot be used: " + reason + ".");
    }
  }

  private static boolean isFromJaasParser(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
        .flatMap(cause -> Stream.of(cause.getStackTrace()))
        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"));
  }

  /** Throws a {@link ServiceException} unless a broker responds. */
  public void requireBroker() {
    existingTopics(CONNECT_TIMEOUT);
  }

  /** Throws a {@link ServiceException} unless a broker responds and has the topic. */
  public void requireTopic(String name) {
    if (!existingTopics(CONNECT_TIMEOUT).contains(name)) {
      throw new ServiceException(
          "The broker at " + bootstrapServers() + " has no topic " + name + ": start serve first.");
    }
  }

  Set<String> existingTopics(Duration timeout) {
    Admin admin = admin();
    try {
      var options = new ListTopicsOptions().timeoutMs((int) timeout.toMillis());
      return admin.listTopics(options).names().get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TimeoutException) {
        throw unreachable();
      }
      String what = e.getCause() instanceof AuthenticationException ? "sign in to" : "use";
      throw new ServiceException("Cannot " + what + " the broker at " + bootstrapServers(), e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private UnreachableBrokerException unreachable() {
    return new UnreachableBrokerException(bootstrapServers());
  }
}
