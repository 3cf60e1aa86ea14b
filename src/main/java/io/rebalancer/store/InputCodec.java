package io.rebalancer.store;

/** The bytes of what a book remembers of the records that it has read. */
public final class InputCodec {
  static final char POSITION = 'R';
  static final char KEY = 'K';
  static final char HEADER = 'B';

  /**
   * How far a book has read one partition of an input topic.
   *
   * @param timestamp the newest of the records up to that offset
   */
  public record Position(long offset, long timestamp) {}

  /**
   * A write that came with an idempotency key.
   *
   * @param digest of its value
   */
  public record KeyedWrite(long digest, long expiresAt) {}

  private InputCodec() {}

  public static byte[] encode(Position position) {
    return new Encoder(POSITION).whole(position.offset()).whole(position.timestamp()).toBytes();
  }

  public static Position decodePosition(byte[] bytes) {
    return Decoder.read(bytes, in -> new Position(in.expect(POSITION).whole(), in.whole()));
  }

  public static byte[] encode(KeyedWrite write) {
    return new Encoder(KEY).whole(write.digest()).whole(write.expiresAt()).toBytes();
  }

  public static KeyedWrite decodeKeyedWrite(byte[] bytes) {
    return Decoder.read(bytes, in -> new KeyedWrite(in.expect(KEY).whole(), in.whole()));
  }

  /** The value that a book writes before any other. It holds nothing but its version. */
  public static byte[] header() {
    return new Encoder(HEADER).toBytes();
  }

  /** Whether a value is in a format that is only ever written after a {@link #header}. */
  public static boolean followsHeader(byte[] value) {
    return value.length > 1 && value[0] == 2 && Versions.current(value[1]) == 2;
  }
}
