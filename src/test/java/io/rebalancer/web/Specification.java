package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaValidatorsConfig;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import io.rebalancer.web.http.Json;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The specifications as an instance serves them. A field that they do not declare fails validation.
 */
final class Specification {
  private static final String BASE = "https://specification.invalid/";
  private static final SchemaValidatorsConfig STRICT =
      SchemaValidatorsConfig.builder().formatAssertionsEnabled(true).build();

  private final JsonNode openApi;
  private final JsonSchemaFactory schemas;
  private final Set<String> exercised = ConcurrentHashMap.newKeySet();

  Specification(Function<String, JsonNode> served) {
    openApi = served.apply("/openapi.json");
    schemas =
        JsonSchemaFactory.getInstance(
            SpecVersion.VersionFlag.V202012,
            factory ->
                factory.schemaLoaders(
                    loaders ->
                        loaders.add(
                            iri ->
                                () ->
                                    new ByteArrayInputStream(
                                        Json.write(
                                            closed(
                                                served.apply(
                                                    URI.create(iri.toString()).getPath())))))));
  }

  private static JsonNode closed(JsonNode schema) {
    boolean takesAnyField = schema.path("title").asText().equals("Price event");
    if (schema.has("properties")
        && schema.path("type").asText().equals("object")
        && !takesAnyField) {
      ((ObjectNode) schema).put("unevaluatedProperties", false);
    }
    schema.forEach(Specification::closed);
    return schema;
  }

  Set<ValidationMessage> faults(String schema, JsonNode document) {
    return schemas.getSchema(SchemaLocation.of(BASE + schema), STRICT).validate(document);
  }

  /**
   * Validates a request and its response against the operation, or against the error schema if the
   * status is not specified.
   */
  void check(String method, String address, String sent, Api.Reply reply) {
    String path = template(address.replaceFirst("\\?.*", ""));
    JsonNode operation = openApi.path("paths").path(path).path(method.toLowerCase(Locale.ROOT));
    JsonNode response = resolve(operation.path("responses").path(String.valueOf(reply.status())));
    if (response.isMissingNode()) {
      assertThat(reply.status())
          .as("an answer to %s %s that is not specified", method, path)
          .isGreaterThanOrEqualTo(400);
      response = openApi.at("/components/responses/Error");
    } else {
      exercised.add(method + " " + path);
      JsonNode body = resolve(operation.path("requestBody"));
      if (!body.isMissingNode() && (body.path("required").asBoolean() || !sent.isEmpty())) {
        requireValid(body, "application/json", sent);
      }
    }
    requireValid(response, reply.header("Content-Type").replaceFirst(";.*", ""), reply.text());
  }

  private String template(String path) {
    return openApi.get("paths").has(path)
        ? path
        : path.replaceFirst("^(/api/v1/\\w+/)[^/]+", "$1{id}")
            .replaceFirst("/decisions/[^/]+", "/decisions/{sequence}");
  }

  private void requireValid(JsonNode described, String type, String body) {
    assertThat(described.get("content").fieldNames()).toIterable().as(body).contains(type);
    JsonNode reference = described.get("content").get(type).at("/schema/$ref");
    if (reference.isTextual()) {
      assertThat(faults(reference.asText(), Api.parse(body))).as(body).isEmpty();
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? openApi.at(node.get("$ref").asText().substring(1)) : node;
  }

  /** Every operation, in the form "GET /path". */
  Set<String> operations() {
    Set<String> all = new TreeSet<>();
    for (Map.Entry<String, JsonNode> path : openApi.get("paths").properties()) {
      path.getValue().properties().stream()
          .filter(entry -> entry.getValue().has("operationId"))
          .forEach(entry -> all.add(entry.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey()));
    }
    return all;
  }

  Set<String> exercised() {
    return exercised;
  }
}
