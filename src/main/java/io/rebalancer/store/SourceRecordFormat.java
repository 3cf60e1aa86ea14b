package io.rebalancer.store;

import io.rebalancer.book.event.SourceRecord;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The two stored forms of a {@link SourceRecord}: a compact one in the state store, and one of
 * fixed widths in the repartition topic. Release 1 wrote both, so both stay.
 */
public final class SourceRecordFormat {
  private SourceRecordFormat() {}

  static Encoder write(Encoder out, SourceRecord source) {
    return out.text(source.topic())
        .varLong(source.partition())
        .varLong(source.offset())
        .optional(source.key(), Encoder::text)
        .optional(source.value(), Encoder::text)
        .flag(source.truncated())
        .varLong(source.timestamp());
  }

  static SourceRecord read(Decoder in) {
    return new SourceRecord(
        in.name(),
        (int) in.varLong(),
        in.varLong(),
        in.optional(Decoder::text),
        in.optional(Decoder::text),
        in.flag(),
        in.varLong());
  }

  public static void writeFixedWidth(DataOutput out, SourceRecord source) throws IOException {
    out.writeUTF(source.topic());
    out.writeInt(source.partition());
    out.writeLong(source.offset());
    writeOptional(out, source.key());
    writeOptional(out, source.value());
    out.writeBoolean(source.truncated());
    out.writeLong(source.timestamp());
  }

  public static SourceRecord readFixedWidth(DataInput in) throws IOException {
    return new SourceRecord(
        in.readUTF(),
        in.readInt(),
        in.readLong(),
        readOptional(in),
        readOptional(in),
        in.readBoolean(),
        in.readLong());
  }

  private static void writeOptional(DataOutput out, @Nullable String text) throws IOException {
    out.writeBoolean(text != null);
    if (text != null) {
      out.writeUTF(text);
    }
  }

  private static @Nullable String readOptional(DataInput in) throws IOException {
    return in.readBoolean() ? in.readUTF() : null;
  }
}
