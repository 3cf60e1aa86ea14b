package io.rebalancer.avro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.testing.AvroRecords;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the {@code .avsc} files to the JSON documents. */
class DocumentSchemaTest {
  private static final String LOT =
      """
      {"id":"l","acquired":"2020-01-02","shares":0.6666666666666666,"gain":-4.5,"term":"LONG","disallowedLoss":1.5}""";

  static final String ALLOCATION =
      """
      {"investorId":"änn","marketId":"m","status":"INFEASIBLE","sequence":1772443800000,
      "asOf":"2026-03-02T09:30:00.001Z","accountVersion":3,"lastActivityId":"f","capital":12345678.9,
      "fees":1,"taxes":2,"realisedGain":-3,"gainsTax":-4,"cash":5.25,"expectedReturn":0.0001,
      "variance":1.2345678901234566E25,"volatility":0.2,"loss":-1.5E-12,"lossIfHeld":7,
      "solver":{"method":"AUTO","lowerBound":8,"gap":0,"warmStarted":true,"nodes":9,"millis":0.5},
      "explanation":{"reason":"FORCED","summary":"Why.","forcedBy":["a"],"riskGain":10,"returnGain":4,
      "feeCost":2,"taxCost":1,"benefit":11,"requiredBenefit":6,"maxBenefit":12},
      "positions":[{"symbol":"A","lots":1,"shares":100,"price":12.5,"localPrice":10,"value":1250,"weight":0.1}],
      "trades":[{"symbol":"A","side":"SELL","lots":2,"shares":200,"value":2500,"fee":1,"tax":2,"taxLots":[%s]}],
      "binding":["b"],"tolerated":[{"rule":"r","symbol":"A","limit":0.1,"movedTo":0.11}],
      "diagnosis":{"message":"No.","remedies":[{"parameter":"p","value":1},{"parameter":"q","value":null}]},
      "warnings":["w"]}"""
          .formatted(LOT)
          .replace("\n", "");

  /** Each has every field, though no real price or activity does. */
  private static final Map<String, String> SAMPLES =
      Map.of(
          "allocation",
          ALLOCATION,
          "order",
          """
          {"orderId":"o","investorId":"ann","marketId":"m","sequence":2,"symbol":"A","side":"SELL",
          "shares":0.0001,"referencePrice":12.34,"currency":"EUR","timestamp":"2026-03-02T09:30:00Z",
          "taxLots":[%s]}"""
              .formatted(LOT),
          "price",
          """
          {"symbol":"A","price":0.1,"split":4,"prices":{"A":1,"B/C":2.5},
          "timestamp":"2026-03-02T09:30:00Z","currency":"GBp","confirmed":false}""",
          "activity",
          """
          {"activityId":"1","investorId":"ann","type":"FILL","timestamp":"2026-03-02T09:30:00Z",
          "replaces":"0","symbol":"A","side":"BUY","shares":1,"price":2.1,"fee":-0.3,"tax":0.4,
          "settledAmount":-1234567890123.45,"exchangeRate":1.1,"taxLots":[{"id":"l","shares":1}],
          "orderId":"o","amount":5,"costBasis":6,"acquired":"1969-12-31","into":"B","ratio":0.0333,
          "basisShare":0.2,"perShare":7,"cancels":"c","filledShares":0,"reason":"Expired."}""");

  @ParameterizedTest
  @ValueSource(strings = {"price", "activity", "allocation", "order"})
  void shouldHaveTheFieldsAndChoicesOfTheJsonSchema(String document) throws IOException {
    Set<String> specified = new TreeSet<>();
    addSpecified("", specification(document), specified);
    Set<String> avro = new TreeSet<>();
    addAvro("", DocumentSchema.of(document).schema(), avro);

    assertThat(avro).containsExactlyElementsOf(specified);
  }

  @ParameterizedTest
  @ValueSource(strings = {"price", "activity", "allocation", "order"})
  void shouldLoseNothingOfAFullDocument(String document) throws IOException {
    DocumentSchema schema = DocumentSchema.of(document);
    String json = SAMPLES.get(document).replace("\n", "");
    Set<String> paths = new TreeSet<>();
    addAvro("", schema.schema(), paths);
    JsonNode sample = new ObjectMapper().readTree(json);

    byte[] avro = schema.toAvro(7, json.getBytes(UTF_8));

    assertThat(paths)
        .filteredOn(path -> !path.contains("="))
        .allMatch(path -> !sample.at(path).isMissingNode());
    assertThat(new String(schema.toJson(avro), UTF_8)).isEqualTo(json);
    assertThat(GenericData.get().validate(schema.schema(), AvroRecords.read(schema.schema(), avro)))
        .isTrue();
  }

  /** The view reads only the start of an allocation, so the order of its fields matters too. */
  @Test
  void shouldGiveBackTheVeryBytesThatTheServiceWrites() {
    String waiting =
        """
        {"investorId":"a","marketId":"m","status":"WAITING","positions":[],"trades":[],
        "diagnosis":{"message":"No market."},"warnings":[]}""";
    for (String allocation : List.of(ALLOCATION, waiting)) {
      assertRoundTrip(
          "allocation", AllocationJson.write(AllocationJson.read(allocation.getBytes(UTF_8))));
    }
    assertRoundTrip("order", OrderJson.write(OrderJson.read(SAMPLES.get("order").getBytes(UTF_8))));
  }

  private static void assertRoundTrip(String document, byte[] json) {
    DocumentSchema schema = DocumentSchema.of(document);
    assertThat(new String(schema.toJson(schema.toAvro(7, json)), UTF_8))
        .isEqualTo(new String(json, UTF_8));
  }

  /** Adds a JSON pointer for each field, and {@code pointer=CHOICE} for each choice. */
  private static void addAvro(String path, Schema schema, Set<String> paths) {
    switch (schema.getType()) {
      case UNION -> schema.getTypes().forEach(type -> addAvro(path, type, paths));
      case ARRAY -> addAvro(path + "/0", schema.getElementType(), paths);
      case ENUM -> schema.getEnumSymbols().forEach(symbol -> paths.add(path + "=" + symbol));
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          paths.add(path + "/" + field.name());
          addAvro(path + "/" + field.name(), field.schema(), paths);
        }
      }
      default -> {}
    }
  }

  private static void addSpecified(String path, JsonNode schema, Set<String> paths)
      throws IOException {
    List<JsonNode> parts = new ArrayList<>();
    schema.path("oneOf").forEach(parts::add);
    if (schema.has("$ref")) {
      String[] target = schema.get("$ref").asText().split("\\.json#", -1);
      parts.add(specification(target[0]).at(target[1]));
    }
    for (JsonNode part : parts) {
      addSpecified(path, part, paths);
    }
    schema.path("enum").forEach(choice -> paths.add(path + "=" + choice.asText()));
    if (schema.has("const")) {
      paths.add(path + "=" + schema.get("const").asText());
    }
    if (schema.has("items")) {
      addSpecified(path + "/0", schema.get("items"), paths);
    }
    for (var field : schema.path("properties").properties()) {
      paths.add(path + "/" + field.getKey());
      addSpecified(path + "/" + field.getKey(), field.getValue(), paths);
    }
  }

  private static JsonNode specification(String name) throws IOException {
    return new YAMLMapper().readTree(new File("src/main/resources/api/schemas/" + name + ".yaml"));
  }
}
