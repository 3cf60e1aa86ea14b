package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what happens when Kafka has lost records. If accounts depend on them, allocations would
 * be wrong, so the service stops unless {@code accept-data-loss} is set. Otherwise the loss is only
 * reported.
 */
final class DataLossHandler {
  private static final Logger LOG = LoggerFactory.getLogger(DataLossHandler.class);

  private final Topics topics;
  private final TopicProducer producer;
  private final boolean accepted;

  DataLossHandler(Settings settings, TopicProducer producer) {
    this.producer = producer;
    topics = settings.topics();
    accepted = settings.flag("accept-data-loss");
  }

  /** Whether the loss of a topic's records would stop the service. */
  boolean isFatal(String topic) {
    return !accepted && !topic.equals(topics.prices()) && !topic.equals(topics.markets());
  }

  /**
   * Handles the loss of the input records from offset {@code from} up to, but not including, {@code
   * until}.
   *
   * @param certain false if the records may have been read and rejected before they were deleted
   */
  void onInputLoss(TopicPartition partition, long from, long until, boolean certain) {
    String fact =
        "Offsets %d to %d of %s, partition %d, were deleted, %sbefore they were read"
            .formatted(
                from,
                until - 1,
                partition.topic(),
                partition.partition(),
                certain ? "" : "perhaps ");
    if (isFatal(partition.topic())) {
      throw fatal(
          fact + ", so accounts may be wrong", "send those records or their accounts again");
    }
    report(partition, from, fact + ". Send again what they held.");
  }

  /** Handles the loss of all or part of the changelog or the repartition topic. */
  void onStateLoss(String topic, String what) {
    String fact =
        "The topic "
            + topic
            + " "
            + what
            + ", but the service has run before, so accounts have been lost";
    if (!accepted) {
      throw fatal(
          fact, "send the markets, prices and subscriptions again, as the API still shows them");
    }
    report(new TopicPartition(topic, 0), -1, fact + ".");
  }

  private static ServiceException fatal(String fact, String repair) {
    return new ServiceException(
        fact
            + ": restore a backup, or start once with REBALANCER_ACCEPT_DATA_LOSS=true and "
            + repair
            + " (see \"Lost data\" in docs/recovery.md).");
  }

  /** Reports a loss to the log and the rejections topic, without stopping the service. */
  @SuppressWarnings("FutureReturnValueIgnored") // It is logged even if the send fails.
  void report(TopicPartition partition, long offset, String message) {
    LOG.warn(message);
    SourceRecord source =
        new SourceRecord(partition.topic(), partition.partition(), offset, null, null, false, -1);
    producer.send(topics.rejections(), null, RejectionDocument.write(source, message));
  }
}
