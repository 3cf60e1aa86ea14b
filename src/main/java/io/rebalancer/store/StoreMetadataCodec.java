package io.rebalancer.store;

/** Encodes and decodes a store's header, read positions and idempotency keys. */
public final class StoreMetadataCodec {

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

  private StoreMetadataCodec() {}

  public static byte[] encode(ReadPosition position) {
    return new Encoder(ValueKind.READ_POSITION)
        .varLong(position.offset())
        .varLong(position.timestamp())
        .toBytes();
  }

  public static ReadPosition decodePosition(byte[] bytes) {
    return Decoder.read(
        bytes, in -> new ReadPosition(in.expect(ValueKind.READ_POSITION).varLong(), in.varLong()));
  }

  public static byte[] encode(KeyedWrite write) {
    return new Encoder(ValueKind.IDEMPOTENCY_KEY)
        .varLong(write.digest())
        .varLong(write.expiresAt())
        .toBytes();
  }

  public static KeyedWrite decodeKeyedWrite(byte[] bytes) {
    return Decoder.read(
        bytes, in -> new KeyedWrite(in.expect(ValueKind.IDEMPOTENCY_KEY).varLong(), in.varLong()));
  }

  /** The value that a book writes before any other. It holds nothing but its version. */
  public static byte[] header() {
    return new Encoder(ValueKind.STORE_HEADER).toBytes();
  }

  /**
   * Returns true if this value's version proves that its store once had a {@link #header}. A
   * missing header then means lost records.
   */
  public static boolean impliesHeader(byte[] value) {
    ValueKind kind = value.length > 1 ? ValueKind.withTag(value[1]) : null;
    return kind != null
        && value[0] >= ValueKind.STORE_HEADER.firstVersion
        && value[0] <= kind.currentVersion;
  }
}
