package io.rebalancer.stream;

import io.rebalancer.model.InvalidInputException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.StreamsConfig;

/** The configuration of Kafka Streams: ours, with the user's {@code kafka.*} settings on top. */
public final class StreamsProperties {
  private StreamsProperties() {}

  /** Public so that a benchmark can run its baseline topology with the same configuration. */
  public static StreamsConfig of(Settings settings, String instanceId) {
    KafkaClients clients = new KafkaClients(settings);
    Map<String, Object> properties = new HashMap<>();
    properties.put("application.id", settings.topics().applicationId());
    properties.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    properties.put("client.id", "rebalancer-" + instanceId);
    properties.put("main.consumer.group.instance.id", instanceId);
    properties.put("num.stream.threads", threads(settings));
    properties.put("num.standby.replicas", settings.integer("standby-replicas"));
    properties.put("enable.metrics.push", false);
    properties.put("statestore.cache.max.bytes", 0);
    properties.put("rocksdb.config.setter", RocksDbTuning.class);

    // Inputs may come in any order, so no topic waits for another.
    properties.put("max.task.idle.ms", StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    properties.put("max.poll.records", 5_000);
    properties.put("buffered.records.per.partition", 10_000);
    properties.put("max.request.size", clients.maxRecordBytes());
    properties.put("buffer.memory", 2L * Math.max(clients.maxRecordBytes(), 16 << 20));
    properties.put("batch.size", 128 << 10);
    // A new transaction is refused while the previous one is completing, which takes milliseconds.
    properties.put("retry.backoff.ms", 5);
    properties.put("repartition.purge.interval.ms", 10_000);

    // A small book moves to a new instance at once. A large one gets a warm-up replica there first.
    properties.put("acceptable.recovery.lag", 200_000L);
    properties.put("probing.rebalance.interval.ms", 60_000L);
    properties.put("max.warmup.replicas", 16);

    properties.putAll(settings.under("kafka."));
    properties.put("bootstrap.servers", clients.bootstrapServers());
    try {
      return new StreamsConfig(properties);
    } catch (KafkaException e) {
      throw new InvalidInputException(
          "", "The Kafka settings cannot be used: " + ServiceException.reason(e) + ".");
    }
  }

  static int threads(Settings settings) {
    int threads = settings.integer("threads", 0, 1_024);
    return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
  }
}
