package io.rebalancer.store;

/** Encodes and decodes a store's header, read positions and idempotency keys. */
public final class InputCodec {

  /**
   * How far a book has read one partition of an input topic.
   *
   * @param timestamp the newest of the records up to that offset
   */
  public record ReadPosition(long offset, long timestamp) {}

  /**
   * A write that came with an idempotency key.
   *
   * @param digest of its value
   */
  public record KeyedWrite(long digest, long expiresAt) {}

  private InputCodec() {}

  public static byte[] encode(ReadPosition position) {
    return new Encoder(ValueKind.READ_POSITION)
        .whole(position.offset())
        .whole(position.timestamp())
        .toBytes();
  }

  public static ReadPosition decodePosition(byte[] bytes) {
    return Decoder.read(
        bytes, in -> new ReadPosition(in.expect(ValueKind.READ_POSITION).whole(), in.whole()));
  }

  public static byte[] encode(KeyedWrite write) {
    return new Encoder(ValueKind.IDEMPOTENCY_KEY)
        .whole(write.digest())
        .whole(write.expiresAt())
        .toBytes();
  }

  public static KeyedWrite decodeKeyedWrite(byte[] bytes) {
    return Decoder.read(
        bytes, in -> new KeyedWrite(in.expect(ValueKind.IDEMPOTENCY_KEY).whole(), in.whole()));
  }

  /** The value that a book writes before any other. It holds nothing but its version. */
  public static byte[] header() {
    return new Encoder(ValueKind.STORE_HEADER).toBytes();
  }

  /**
   * Returns true for a format version that is only written to a store that has a {@link #header}.
   */
  public static boolean followsHeader(byte[] value) {
    ValueKind kind = value.length > 1 ? ValueKind.withTag(value[1]) : null;
    return kind != null
        && value[0] >= ValueKind.STORE_HEADER.firstVersion
        && value[0] <= kind.currentVersion;
  }
}
