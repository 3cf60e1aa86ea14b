package io.rebalancer.web;

import static io.rebalancer.testing.AvroRecords.frame;
import static io.rebalancer.testing.AvroRecords.recordOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.cli.Service;
import io.rebalancer.testing.Apicurio;
import io.rebalancer.testing.AvroRecords;
import io.rebalancer.testing.RegistryProxy;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * A service and a real registry. The tests are the steps of one story, on one data folder: Avro
 * input, then Avro output, and then no registry at all.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class AvroTest {
  private static final String PRICES = "rebalancer.prices";
  private static final String ACTIVITY = "rebalancer.activity";
  private static final String ALLOCATIONS = "rebalancer.allocations";
  private static final String ORDERS = "rebalancer.orders";
  private static final String REJECTIONS = "rebalancer.rejections";
  private static final String WAIT_METRIC = "rebalancer_schema_registry_wait_seconds";

  private static final Schema TICK =
      recordOf(
          """
          {'name':'venue','type':'string'}, {'name':'price','type':'float'},
          {'name':'symbol','type':['string','null']}""");

  @TempDir private static Path directory;
  private static Apicurio registry;
  private static RegistryProxy proxy;
  private static Service service;
  private static Api api;
  private static KafkaProducer<byte[], byte[]> producer;

  @BeforeAll
  static void start() {
    registry = Apicurio.shared();
    proxy = new RegistryProxy(registry);
    restart(Map.of("schema-registry.url", proxy.url()));
    Samples.openMarket(api);
    Samples.subscribe(api, "ada", 1_000_000);
  }

  @AfterAll
  static void stop() {
    stopService();
    if (proxy != null) {
      proxy.close();
    }
  }

  @Test
  @Order(1)
  void shouldTakeAProducersOwnSchemaBesideJson() {
    byte[] key = AvroRecords.write(999, Schema.create(Schema.Type.STRING), "'PORT'");
    String jsonSchema = "{\"$schema\": \"http://json-schema.org/draft-07/schema#\"}";
    int jsonId = registry.register("ticks-json", "JSON", jsonSchema, List.of());

    send(PRICES, key, tick("PORT", "12.3"));
    send(PRICES, null, frame(jsonId, bytes("{'symbol':'RAIL','price':41}")));
    send(PRICES, null, bytes("{'symbol':'BANK','price':23}"));

    awaitPrice("BANK", 23);
    assertThat(prices()).containsEntry("PORT", 12.3).containsEntry("RAIL", 41.0);
  }

  @Test
  @Order(2)
  void shouldCountARepeatOnceWhateverItsFormat() {
    int id = registry.register("cash", cashSchema("Cash").toString());
    byte[] deposit = cash(id, "a", 0.1);

    send(ACTIVITY, null, deposit, "first");
    send(ACTIVITY, null, deposit, "first");
    send(ACTIVITY, null, deposit);
    send(ACTIVITY, null, bytes("{'activityId':'a','investorId':'ada','type':'CASH','amount':0.1}"));
    send(ACTIVITY, null, cash(id, "b", 20), "first");
    send(ACTIVITY, null, cash(id, "c", 300));

    awaitCash(1_000_300.1);
    assertThat(awaitRejections(1).get(0).get("error").asText()).contains("Idempotency-Key");
  }

  @Test
  @Order(3)
  void shouldRejectReadablyAndGoOn() {
    byte[] key = AvroRecords.write(999, Schema.create(Schema.Type.STRING), "'PORT'");
    int id = registry.register("ticks", TICK.toString());

    send(PRICES, key, tick("PORT", "-1"));
    send(PRICES, key, frame(999, bytes("abc")));
    send(PRICES, key, frame(id, bytes("~abc")));
    send("rebalancer.markets", null, tick("PORT", "1"));
    send(PRICES, null, tick("BANK", "24"));

    awaitPrice("BANK", 24);
    assertThat(awaitRejections(5))
        .map(
            each -> String.join(" | ", text(each, "key"), text(each, "error"), text(each, "value")))
        .contains(
            "PORT | price.price is -1, but must be a number above 0 for PORT"
                + " | {\"venue\":\"X\",\"price\":-1,\"symbol\":\"PORT\"}",
            "PORT | value has schema id 999, which the schema registry does not have"
                + " | \\x00\\x00\\x00\\x03\\xe7abc")
        .anyMatch(each -> each.contains("it ends too soon"))
        .anyMatch(each -> each.contains("only prices and activity"));
  }

  @Test
  @Order(4)
  void shouldHoldAPartitionInOrderWhileTheRegistryIsDown() {
    int id = registry.register("cash", cashSchema("Later").toString());
    proxy.failWith(503);

    send(ACTIVITY, null, bytes("{'activityId':'d','investorId':'ada','type':'CASH','amount':1}"));
    send(ACTIVITY, null, cash(id, "e", 4000));
    send(ACTIVITY, null, bytes("{'activityId':'f','investorId':'ada','type':'CASH','amount':2}"));
    awaitRegistryState("UNAVAILABLE");
    send(PRICES, null, tick("BANK", "25"));

    awaitPrice("BANK", 25);
    awaitCash(1_000_301.1);
    assertThat(api.get("/prometheus").text())
        .contains(WAIT_METRIC)
        .doesNotContain(WAIT_METRIC + " 0.0\n");
    proxy.recover();
    awaitCash(1_004_303.1);
    api.await("/api/v1/allocations/ada", reply -> reply.at("/lastActivityId").equals("f"));
    awaitRegistryState("OK");
  }

  @Test
  @Order(5)
  void shouldStopAndStartWhileTheRegistryIsDownAndLoseNothing() {
    int id = registry.register("cash", cashSchema("Last").toString());
    proxy.failWith(RegistryProxy.HANG);
    send(ACTIVITY, null, bytes("{'activityId':'g','investorId':'ada','type':'CASH','amount':10}"));
    send(ACTIVITY, null, cash(id, "h", 50_000));
    awaitCash(1_004_313.1);
    Api.patiently()
        .until(() -> proxy.calls().stream().anyMatch(call -> call.path().endsWith("/ids/" + id)));

    subscribeWithOrders("al", "APPROVE");
    awaitWithheld("al");
    assertThat(api.get("/api/v1/desk/approvals").json().get("items")).isEmpty();
    api.await("/api/v1/desk", reply -> reply.json().get("attention").has("ORDERS_WITHHELD"));
    subscribeWithOrders("al", "AUTO");

    stopService();
    proxy.failWith(404);
    restart(Map.of("schema-registry.url", proxy.url(), "output-format", "avro"));
    subscribeWithOrders("bea", "AUTO");

    awaitRegistryState("UNAVAILABLE");
    api.awaitStatus("ada", "OPTIMAL");
    assertThat(read(ALLOCATIONS)).allMatch(record -> record.value()[0] == '{');
    assertThat(read(ORDERS)).isEmpty();
    proxy.recover();
    awaitCash(1_054_313.1);
    api.awaitStatus("al", "HOLD");
    assertThat(read(REJECTIONS)).hasSize(5);
  }

  @Test
  @Order(6)
  void shouldWriteAvroThatAnyConsumerOfTheRegistryReads() throws IOException {
    JsonNode allocation = api.awaitStatus("bea", "HOLD").json();

    GenericRecord hold = lastAvro(ALLOCATIONS, "allocation");
    GenericRecord order = lastAvro(ORDERS, "order");

    assertThat(hold.get("status")).hasToString("HOLD");
    assertThat(hold.get("capital")).isEqualTo(allocation.get("capital").asDouble());
    assertThat(order.get("investorId")).hasToString("bea");
    assertThat((double) order.get("shares")).isPositive();
    Samples.subscribe(api, "cy", 100_000);
    api.delete("/api/v1/subscriptions/cy");
    api.await("/api/v1/allocations/cy", reply -> reply.status() == 404);
  }

  @Test
  @Order(7)
  void shouldReadItsOwnAvroWithNoRegistry() {
    String hold = api.get("/api/v1/allocations/bea").text();
    byte[] tick = tick("PORT", "13");

    restart(Map.of());
    send(PRICES, null, tick);
    Samples.subscribe(api, "di", 100_000);

    assertThat(read(ALLOCATIONS)).map(record -> (char) record.value()[0]).contains('{', '\0');
    api.await("/api/v1/allocations?limit=9", reply -> reply.json().get("items").size() == 4);
    assertThat(api.get("/api/v1/allocations/bea").text()).isEqualTo(hold);
    assertThat(awaitRejections(6))
        .anyMatch(each -> text(each, "error").contains("schema-registry.url is not set"));
    assertThat(api.get("/health").text()).doesNotContain("schemaRegistry");
  }

  /** Bea's newest record, read with the schema that its id has in the registry. */
  private static GenericRecord lastAvro(String topic, String document) throws IOException {
    List<ConsumerRecord<byte[], byte[]>> records = read(topic);
    records.removeIf(record -> !new String(record.key(), UTF_8).equals("bea"));
    byte[] value = records.get(records.size() - 1).value();
    JsonNode version = registry.get("/subjects/" + topic + "-value/versions/1");
    String served = Api.send(api.request("/schemas/" + document + ".avsc")).expect(200).text();

    assertThat(ByteBuffer.wrap(value).getInt(1)).isEqualTo(version.get("id").asInt());
    assertThat(version.get("schema").asText())
        .isEqualTo(served)
        .isEqualTo(Files.readString(Path.of("src/main/resources/api/schemas", document + ".avsc")));
    return AvroRecords.read(new Schema.Parser().parse(served), value);
  }

  private static void subscribeWithOrders(String investorId, String mode) {
    api.put(
        "/api/v1/subscriptions/" + investorId,
        Samples.subscription(100_000, 0.07)
            .replace("\"publish\"", "\"orders\": \"" + mode + "\", \"publish\""));
  }

  private static void awaitWithheld(String investorId) {
    api.await(
        "/api/v1/allocations/" + investorId,
        reply -> reply.text().contains("activity waits for the schema registry"));
  }

  private static void restart(Map<String, String> settings) {
    stopService();
    service = Samples.start(directory, settings);
    api = new Api(service.url());
    producer = new KafkaProducer<>(service.clients().producer());
  }

  private static void stopService() {
    if (service != null) {
      producer.close();
      service.close();
      service = null;
    }
  }

  private static byte[] tick(String symbol, String price) {
    return AvroRecords.write(
        registry.register("ticks", TICK.toString()),
        TICK,
        "{'venue':'X','price':%s,'symbol':{'string':'%s'}}".formatted(price, symbol));
  }

  /** Each name gives a schema of its own, with the same layout. */
  private static Schema cashSchema(String name) {
    return recordOf(
        """
        {'name':'type','type':{'type':'enum','name':'%s','symbols':['FILL','CASH']}},
        {'name':'investorId','type':'string'}, {'name':'activityId','type':'string'},
        {'name':'amount','type':'double'}"""
            .formatted(name));
  }

  private static byte[] cash(int schemaId, String id, double amount) {
    return AvroRecords.write(
        schemaId,
        cashSchema("Any"),
        "{'type':'CASH','investorId':'ada','activityId':'%s','amount':%s}".formatted(id, amount));
  }

  private static byte[] bytes(String singleQuoted) {
    return singleQuoted.replace('\'', '"').getBytes(UTF_8);
  }

  private static String text(JsonNode document, String field) {
    return document.get(field).asText();
  }

  private static void send(String topic, byte[] key, byte[] value, String... idempotencyKeys) {
    ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, 0, key, value);
    for (String each : idempotencyKeys) {
      record.headers().add("Idempotency-Key", bytes(each));
    }
    assertThat(producer.send(record)).succeedsWithin(Api.PATIENCE);
  }

  private static Map<String, Double> prices() {
    Map<String, Double> prices = new HashMap<>();
    for (JsonNode item : api.get("/api/v1/markets/harbour/prices").json().get("items")) {
      prices.put(text(item, "symbol"), item.get("price").asDouble());
    }
    return prices;
  }

  private static void awaitPrice(String symbol, double price) {
    Api.patiently().untilAsserted(() -> assertThat(prices()).containsEntry(symbol, price));
  }

  private static void awaitCash(double cash) {
    api.await("/api/v1/subscriptions/ada", reply -> reply.json().path("cash").asDouble() == cash);
  }

  private static void awaitRegistryState(String state) {
    api.await("/health", reply -> reply.at("/details/schemaRegistry/details/state").equals(state))
        .expect(200);
  }

  private static List<JsonNode> awaitRejections(int count) {
    List<JsonNode> rejections =
        Api.patiently().until(() -> read(REJECTIONS), all -> all.size() >= count).stream()
            .map(record -> Api.parse(new String(record.value(), UTF_8)))
            .toList();
    assertThat(rejections).hasSize(count);
    return rejections;
  }

  private static List<ConsumerRecord<byte[], byte[]>> read(String topic) {
    return Samples.records(service, topic);
  }
}
