package io.rebalancer.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes one stored value: its format version, its kind's tag, and then its fields without names.
 */
final class Encoder {

  /**
   * A double is stored as decimal places and an integer where that is exact: 10.25 is (2, 1025).
   * Most prices and share counts then take 2 to 4 bytes.
   */
  static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12
  };

  /** Written in place of the count of decimal places, when the 64 bits of the double follow. */
  static final int RAW = 0xff;

  private static final double EXACT = 1e15;

  private byte[] bytes = new byte[256];
  private int size;

  Encoder(ValueKind kind) {
    this(kind, kind.currentVersion);
  }

  Encoder(ValueKind kind, int version) {
    octet(version).octet(kind.tag);
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  Encoder octet(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
    return this;
  }

  Encoder flag(boolean value) {
    return octet(value ? 1 : 0);
  }

  /** A zigzag varint, as in Protocol Buffers. */
  Encoder varLong(long value) {
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      octet((int) (rest & 0x7f) | 0x80);
    }
    return octet((int) rest);
  }

  Encoder compactDouble(double value) {
    for (int places = 0;
        places < POWERS_OF_TEN.length && Math.abs(value) * POWERS_OF_TEN[places] < EXACT;
        places++) {
      long units = Math.round(value * POWERS_OF_TEN[places]);
      if (Double.compare(units / POWERS_OF_TEN[places], value) == 0) {
        return octet(places).varLong(units);
      }
    }
    octet(RAW).reserve(Double.BYTES);
    ByteBuffer.wrap(bytes).putDouble(size, value);
    size += Double.BYTES;
    return this;
  }

  Encoder decimal(BigDecimal value) {
    return text(value.toString());
  }

  Encoder date(LocalDate value) {
    return varLong(value.toEpochDay());
  }

  Encoder time(OffsetDateTime value) {
    return varLong(value.toInstant().toEpochMilli()).varLong(value.getOffset().getTotalSeconds());
  }

  Encoder text(String value) {
    return block(value.getBytes(UTF_8));
  }

  Encoder block(byte[] value) {
    varLong(value.length).reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
    return this;
  }

  <T> Encoder optional(@Nullable T value, BiConsumer<Encoder, T> writer) {
    flag(value != null);
    if (value != null) {
      writer.accept(this, value);
    }
    return this;
  }

  <T> Encoder list(List<T> values, BiConsumer<Encoder, T> writer) {
    varLong(values.size());
    values.forEach(value -> writer.accept(this, value));
    return this;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
