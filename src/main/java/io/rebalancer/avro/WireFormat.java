package io.rebalancer.avro;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Confluent's wire format: a zero byte, a schema id of four bytes, and the payload. */
public final class WireFormat {
  static final int HEADER_BYTES = 5;

  private WireFormat() {}

  /** Returns true if the bytes start with a schema id, and so are no plain JSON document. */
  public static boolean matches(byte @Nullable [] bytes) {
    return bytes != null
        && bytes.length >= HEADER_BYTES
        && bytes[0] == 0
        && !isWideJson(bytes, 2)
        && !isWideJson(bytes, 4);
  }

  public static int schemaId(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getInt(1);
  }

  /**
   * The UTF-8 in a key whose payload is exactly one Avro string of up to 63 bytes, or else null.
   * That is what a symbol or an id looks like, and it needs no schema.
   */
  public static byte @Nullable [] stringIn(byte @Nullable [] key) {
    if (key == null || key.length <= HEADER_BYTES + 1 || !matches(key)) {
      return null;
    }
    int start = HEADER_BYTES + 1;
    // Avro writes a length as twice its value.
    return key[HEADER_BYTES] == 2 * (key.length - start)
        ? Arrays.copyOfRange(key, start, key.length)
        : null;
  }

  static byte[] header(int schemaId) {
    return ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(schemaId).array();
  }

  /** JSON in big-endian UTF-16 or UTF-32 starts with a zero byte too. */
  private static boolean isWideJson(byte[] bytes, int width) {
    return bytes.length % width == 0
        && isOneOf("{ \t\r\n", bytes, 0, width)
        && isOneOf("{\" \t\r\n", bytes, width, width)
        && isOneOf("} \t\r\n", bytes, bytes.length - width, width);
  }

  private static boolean isOneOf(String characters, byte[] bytes, int start, int width) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return characters.indexOf(width == 2 ? buffer.getChar(start) : buffer.getInt(start)) >= 0;
  }
}
