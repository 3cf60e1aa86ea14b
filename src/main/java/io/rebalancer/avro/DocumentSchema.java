package io.rebalancer.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The Avro schema of one of the public documents, from its {@code .avsc} file in the jar. */
public final class DocumentSchema {
  private final String text;
  private final Schema schema;
  private final String fingerprint;

  private DocumentSchema(String text) {
    this.text = text;
    schema = new Schema.Parser().parse(text);
    fingerprint = HexFormat.of().toHexDigits(SchemaNormalization.parsingFingerprint64(schema));
  }

  /** Loads the schema of {@code price}, {@code activity}, {@code allocation} or {@code order}. */
  public static DocumentSchema of(String document) {
    String file = "/api/schemas/" + document + ".avsc";
    try (InputStream in = Objects.requireNonNull(DocumentSchema.class.getResourceAsStream(file))) {
      return new DocumentSchema(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Identifies the binary layout, whatever id a registry gives the schema. */
  public String fingerprint() {
    return fingerprint;
  }

  /** The document in the wire format. */
  public byte[] toAvro(int schemaId, byte[] json) {
    return JsonToAvro.convert(schema, schemaId, json);
  }

  /** The document that {@link #toAvro} was given. */
  public byte[] toJson(byte[] framed) {
    return AvroToJson.convertOwn(schema, framed);
  }

  String text() {
    return text;
  }

  Schema schema() {
    return schema;
  }
}
