package io.rebalancer.stream;

import io.rebalancer.book.event.SourceRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What to do when Kafka has lost records. If accounts depend on them the service stops, since its
 * advice would be wrong, unless the operator has accepted the loss.
 */
final class DataLoss {
  private static final Logger LOG = LoggerFactory.getLogger(DataLoss.class);

  private final Topics topics;
  private final TopicProducer producer;
  private final boolean accepted;

  DataLoss(Settings settings, TopicProducer producer) {
    this.producer = producer;
    topics = settings.topics();
    accepted = settings.flag("accept-data-loss");
  }

  /** Whether the loss of a topic's records would stop the service. */
  boolean isFatal(String topic) {
    return !accepted && !topic.equals(topics.prices()) && !topic.equals(topics.markets());
  }

  /**
   * The records from one offset up to another, which is still there, are gone.
   *
   * @param certain false if they may have been read, and rejected
   */
  void ofInput(TopicPartition partition, long from, long until, boolean certain) {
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

  /** A topic of the service's own is gone, in whole or in part. */
  void ofState(String topic, String what) {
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
            + " (see \"Lost data\" in docs/operations.md).");
  }

  /** Tells the log and the rejections topic, and goes on. */
  @SuppressWarnings("FutureReturnValueIgnored") // The log has it, even if the broker does not.
  void report(TopicPartition partition, long offset, String message) {
    LOG.warn(message);
    SourceRecord source =
        new SourceRecord(partition.topic(), partition.partition(), offset, null, null, false, -1);
    producer.send(topics.rejections(), null, RejectionDocument.write(source, message));
  }
}
