package io.rebalancer.avro;

import io.rebalancer.model.InvalidInputException;
import java.util.Arrays;
import org.apache.avro.Schema;

/** What a registry's id stands for. */
sealed interface WriterSchema {
  /**
   * The JSON document in a value that has this id.
   *
   * @throws InvalidInputException if it cannot be read
   */
  byte[] toJson(byte[] framed);

  record AvroWriterSchema(Schema schema) implements WriterSchema {
    @Override
    public byte[] toJson(byte[] framed) {
      return AvroToJson.convert(schema, framed);
    }
  }

  /** The payload is the document. It is held to our rules, and not to the producer's schema. */
  record JsonWriterSchema() implements WriterSchema {
    @Override
    public byte[] toJson(byte[] framed) {
      return Arrays.copyOfRange(framed, WireFormat.HEADER_BYTES, framed.length);
    }
  }

  /**
   * No payload can be read with it.
   *
   * @param reason the end of a sentence that starts "value has schema id 7, which"
   */
  record UnusableSchema(String reason) implements WriterSchema {
    @Override
    public byte[] toJson(byte[] framed) {
      throw new InvalidInputException(
          "value", "has schema id " + WireFormat.schemaId(framed) + ", which " + reason);
    }
  }
}
