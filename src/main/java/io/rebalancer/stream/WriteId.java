package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.store.Sha256;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Identifies a record that has an {@code Idempotency-Key} header.
 *
 * @param id a hash of the header, the topic and the record's subject: its investor, or its key for
 *     a market or prices. It is stored, so the formula must never change.
 * @param digest a hash of the record's value
 */
record WriteId(String id, long digest) {
  private static final int ID_BYTES = 16;

  /** Returns null for a record without the header. */
  static @Nullable WriteId of(Record<byte[], byte[]> record, String topic, String subject) {
    for (Header header : record.headers()) {
      byte[] key = header.value();
      if (header.key().equalsIgnoreCase(TopicProducer.IDEMPOTENCY_KEY)
          && key != null
          && key.length > 0) {
        return of(key, topic, subject, record.value() == null ? new byte[0] : record.value());
      }
    }
    return null;
  }

  static WriteId of(byte[] key, String topic, String subject, byte[] value) {
    MessageDigest id = Sha256.newDigest();
    id.update((topic + "/" + subject.length() + "/" + subject).getBytes(UTF_8));
    return new WriteId(
        HexFormat.of().formatHex(id.digest(key), 0, ID_BYTES),
        ByteBuffer.wrap(Sha256.of(value)).getLong());
  }
}
