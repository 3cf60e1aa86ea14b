package io.rebalancer.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Encoder} wrote. */
final class Decoder {
  /**
   * A higher first byte is likely text, so it counts as damage and not as a later release's
   * version.
   */
  private static final int LAST_VERSION = 31;

  private final ByteBuffer bytes;
  private int version;

  private Decoder(byte[] value) {
    bytes = ByteBuffer.wrap(value);
  }

  /** Checks the version and reads a whole value. The reader starts at the kind's tag. */
  static <T> T read(byte[] value, Function<Decoder, T> reader) {
    Decoder in = new Decoder(value);
    try {
      in.version = in.octet();
      ValueKind kind = ValueKind.withTag(value[1]);
      // New kinds start at version 2. So an unknown tag is damage at version 1, and a later
      // release's above.
      int known = kind == null ? 1 : kind.currentVersion;
      if (in.version > known && in.version <= LAST_VERSION) {
        throw new LaterFormatException(in.version, known);
      }
      if (in.version < 1 || in.version > known) {
        throw new IllegalArgumentException(
            "it starts with " + in.version + ", which is no version");
      }
      T result = reader.apply(in);
      if (in.bytes.hasRemaining()) {
        throw new IllegalArgumentException("it goes on past its end");
      }
      return result;
    } catch (BufferUnderflowException cut) {
      throw new IllegalStateException("A stored value is damaged: it ends too soon", cut);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | DateTimeException damage) {
      throw new IllegalStateException("A stored value is damaged: " + damage.getMessage(), damage);
    }
  }

  static IllegalArgumentException unknownKind(int kind) {
    return new IllegalArgumentException("its kind, " + kind + ", does not belong here");
  }

  Decoder expect(ValueKind kind) {
    int found = octet();
    if (found != kind.tag) {
      throw unknownKind(found);
    }
    return this;
  }

  /** The format version of the value being read. */
  int version() {
    return version;
  }

  int octet() {
    return bytes.get() & 0xff;
  }

  boolean flag() {
    return octet() != 0;
  }

  long varLong() {
    long zigzag = 0;
    int part = 0x80;
    for (int shift = 0; part >= 0x80; shift += 7) {
      part = octet();
      zigzag |= (long) (part & 0x7f) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  /** The number of elements that follow, each of which takes at least a byte. */
  int count() {
    long count = varLong();
    if (count < 0 || count > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    return (int) count;
  }

  double compactDouble() {
    int places = octet();
    return places == Encoder.RAW ? bytes.getDouble() : varLong() / Encoder.POWERS_OF_TEN[places];
  }

  BigDecimal decimal() {
    return new BigDecimal(text());
  }

  LocalDate date() {
    return LocalDate.ofEpochDay(varLong());
  }

  OffsetDateTime time() {
    return Instant.ofEpochMilli(varLong()).atOffset(ZoneOffset.ofTotalSeconds((int) varLong()));
  }

  String text() {
    return new String(block(), UTF_8);
  }

  /** Interned text, for what many values repeat, such as a symbol. */
  String name() {
    return text().intern();
  }

  byte[] block() {
    byte[] block = new byte[count()];
    bytes.get(block);
    return block;
  }

  <T> @Nullable T optional(Function<Decoder, T> reader) {
    return flag() ? reader.apply(this) : null;
  }

  <T> List<T> list(Function<Decoder, T> reader) {
    List<T> values = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      values.add(reader.apply(this));
    }
    return List.copyOf(values);
  }
}
