package io.rebalancer.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** Writes and reads the wire format with Avro's own classes, as a producer or a consumer would. */
public final class AvroRecords {
  private AvroRecords() {}

  /** The schema of a record with these fields. Single quotes stand for double ones. */
  public static Schema recordOf(String fields) {
    return new Schema.Parser()
        .parse(
            ("{'type': 'record', 'name': 'Sent', 'fields': [" + fields + "]}").replace('\'', '"'));
  }

  /** Encodes a value that is given in Avro's JSON encoding, with single quotes. */
  public static byte[] write(int id, Schema schema, String value) {
    try {
      Object datum =
          new GenericDatumReader<>(schema)
              .read(null, DecoderFactory.get().jsonDecoder(schema, value.replace('\'', '"')));
      ByteArrayOutputStream payload = new ByteArrayOutputStream();
      new GenericDatumWriter<>(schema)
          .write(datum, EncoderFactory.get().directBinaryEncoder(payload, null));
      return frame(id, payload.toByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] frame(int id, byte[] payload) {
    return ByteBuffer.allocate(5 + payload.length).put((byte) 0).putInt(id).put(payload).array();
  }

  public static GenericRecord read(Schema schema, byte[] framed) {
    try {
      return new GenericDatumReader<GenericRecord>(schema)
          .read(null, DecoderFactory.get().binaryDecoder(framed, 5, framed.length - 5, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
