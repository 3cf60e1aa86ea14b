package io.rebalancer.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.rebalancer.avro.WriterSchema.AvroWriterSchema;
import io.rebalancer.avro.WriterSchema.JsonWriterSchema;
import io.rebalancer.avro.WriterSchema.UnusableSchema;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Finds and registers schemas through Confluent's REST API. Each method blocks, and tries once. */
final class RegistryClient {
  private static final int MAX_REFERENCES = 200;

  private final RegistryHttp http;

  RegistryClient(RegistryAddress address) {
    http = new RegistryHttp(address);
  }

  /** Returns null if the registry says that it has no such id. */
  @Nullable WriterSchema find(int id) throws RegistryUnavailableException, InterruptedException {
    JsonNode entry = http.get("/schemas/ids/" + id);
    return entry == null ? null : read(entry);
  }

  /**
   * The id of a schema in a subject. It is registered only if no version equals it, so an account
   * that may only read will do. The versions are compared here, since a registry's own search may
   * depend on white space.
   */
  int idOf(String subject, DocumentSchema document)
      throws RegistryUnavailableException, InterruptedException {
    String path = versionsOf(subject);
    JsonNode versions = Objects.requireNonNullElse(http.get(path), MissingNode.getInstance());
    for (int i = versions.size() - 1; i >= 0; i--) {
      JsonNode entry = http.get(path + "/" + versions.path(i).asInt());
      if (entry != null && read(entry).equals(new AvroWriterSchema(document.schema()))) {
        return id(entry);
      }
    }
    return id(http.post(path, "schema", document.text()));
  }

  private WriterSchema read(JsonNode entry)
      throws RegistryUnavailableException, InterruptedException {
    String text = text(entry);
    String type = entry.path("schemaType").asText("AVRO");
    if (type.equals("JSON")) {
      return new JsonWriterSchema();
    }
    if (!type.equals("AVRO")) {
      return new UnusableSchema("is a " + type + " schema, but must be Avro or JSON");
    }
    List<String> referenced = new ArrayList<>();
    UnusableSchema fault = addReferences(entry, new HashSet<>(), referenced);
    return fault != null ? fault : parse(referenced, text);
  }

  /**
   * Adds each referenced schema once, after those that it needs. Returns null if all were found.
   */
  private @Nullable UnusableSchema addReferences(
      JsonNode entry, Set<String> seen, List<String> texts)
      throws RegistryUnavailableException, InterruptedException {
    for (JsonNode reference : entry.path("references")) {
      String subject = reference.path("subject").asText();
      int version = reference.path("version").asInt();
      if (!seen.add(subject + "/" + version)) {
        continue;
      }
      if (seen.size() > MAX_REFERENCES) {
        return new UnusableSchema("refers to more than " + MAX_REFERENCES + " other schemas");
      }
      JsonNode found = http.get(versionsOf(subject) + "/" + version + "?deleted=true");
      if (found == null) {
        return new UnusableSchema(
            "refers to version %d of %s, and the registry lacks that".formatted(version, subject));
      }
      UnusableSchema fault = addReferences(found, seen, texts);
      if (fault != null) {
        return fault;
      }
      texts.add(text(found));
    }
    return null;
  }

  /** Names and defaults are not checked: other languages' libraries allow more than Java's. */
  private static WriterSchema parse(List<String> referenced, String text) {
    try {
      Schema.Parser parser =
          new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
      referenced.forEach(parser::parse);
      return new AvroWriterSchema(parser.parse(text));
    } catch (RuntimeException | StackOverflowError e) {
      return new UnusableSchema("is not a valid Avro schema: " + e.getMessage());
    }
  }

  private static String versionsOf(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20") + "/versions";
  }

  private static String text(JsonNode entry) throws RegistryUnavailableException {
    if (!entry.path("schema").isTextual()) {
      throw new RegistryUnavailableException("its answer has no schema: check the URL");
    }
    return entry.path("schema").asText();
  }

  private static int id(JsonNode entry) throws RegistryUnavailableException {
    if (!entry.path("id").isInt()) {
      throw new RegistryUnavailableException("its answer has no id: check the URL");
    }
    return entry.path("id").asInt();
  }
}
