package io.rebalancer.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.store.GainsCodec;
import io.rebalancer.stream.ServiceException;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the readers of past and of new records do alike with each record. */
final class ViewRecords {
  private static final Logger LOG = LoggerFactory.getLogger(ViewRecords.class);

  private ViewRecords() {}

  static String key(ConsumerRecord<byte[], byte[]> record) {
    return new String(record.key(), UTF_8);
  }

  /**
   * The key that decides a record's partition and book. For a page of gains it is the investor's
   * id.
   */
  static byte[] routingKey(ConsumerRecord<byte[], byte[]> record) {
    return record.key().length > 0 && record.key()[0] == GainsCodec.KEY_PREFIX.charAt(0)
        ? GainsCodec.investorOf(key(record)).getBytes(UTF_8)
        : record.key();
  }

  /** Skips a record that the handler cannot read. A failure of the disk is passed on. */
  static void apply(
      ConsumerRecord<byte[], byte[]> record, Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    try {
      handler.accept(record);
    } catch (ServiceException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.warn(
          "Skipped an unreadable record of {}, partition {}, offset {}",
          record.topic(),
          record.partition(),
          record.offset());
    }
  }
}
