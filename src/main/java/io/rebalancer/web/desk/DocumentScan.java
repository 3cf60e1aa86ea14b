package io.rebalancer.web.desk;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;

/**
 * One pass over a document that the service wrote, which skips whatever is not asked for. It builds
 * no tree and checks no rule, so it is many times faster than the document's own reader.
 */
final class DocumentScan {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  /** Reads the value at which the scan stands, or leaves it to be skipped. */
  interface FieldVisitor {
    void visit(DocumentScan value, String field) throws IOException;
  }

  interface ItemVisitor {
    void visit(DocumentScan item) throws IOException;
  }

  private final JsonParser json;

  private DocumentScan(JsonParser json) {
    this.json = json;
  }

  static void fieldsOf(byte[] document, FieldVisitor visitor) {
    try (JsonParser json = JSON.createParser(document)) {
      json.nextToken();
      new DocumentScan(json).fields(visitor);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void fields(FieldVisitor visitor) throws IOException {
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      if (json.nextToken() != JsonToken.VALUE_NULL) {
        visitor.visit(this, field);
        json.skipChildren();
      }
    }
  }

  /** Visits one field of an object. */
  void field(String name, ItemVisitor visitor) throws IOException {
    fields(
        (value, field) -> {
          if (field.equals(name)) {
            visitor.visit(value);
          }
        });
  }

  void items(ItemVisitor visitor) throws IOException {
    while (json.nextToken() != JsonToken.END_ARRAY) {
      visitor.visit(this);
      json.skipChildren();
    }
  }

  /** An object of which each field is a number. */
  Map<String, Double> numbers() throws IOException {
    Map<String, Double> numbers = new HashMap<>();
    fields((value, field) -> numbers.put(field, value.number()));
    return numbers;
  }

  double number() throws IOException {
    return json.getDoubleValue();
  }

  long whole() throws IOException {
    return json.getLongValue();
  }

  String text() throws IOException {
    return json.getText();
  }
}
