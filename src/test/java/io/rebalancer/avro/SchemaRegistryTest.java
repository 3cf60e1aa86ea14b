package io.rebalancer.avro;

import static io.rebalancer.testing.AvroRecords.frame;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.testing.Apicurio;
import io.rebalancer.testing.RegistryProxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs against a real registry. */
@Timeout(240)
class SchemaRegistryTest {
  private Apicurio apicurio;
  private RegistryProxy proxy;
  private SchemaRegistry registry;

  @BeforeEach
  void connect() {
    apicurio = Apicurio.shared();
    proxy = new RegistryProxy(apicurio);
    registry = new SchemaRegistry(new RegistryAddress(proxy.url() + "/", "", "", ""));
  }

  @AfterEach
  void close() {
    if (registry != null) {
      registry.close();
      proxy.close();
    }
  }

  @Test
  void shouldFollowReferencesThatShareAType() throws Exception {
    apicurio.register("way", json("{'type':'enum','name':'x.Way','symbols':['BUY','SELL']}"));
    Map<String, ?> way = Map.of("name", "x.Way", "subject", "way", "version", 1);
    apicurio.register(
        "leg%20one",
        "AVRO",
        json("{'type':'record','name':'x.Leg','fields':[{'name':'side','type':'x.Way'}]}"),
        List.of(way));
    int id =
        apicurio.register(
            "deal",
            "AVRO",
            json(
                "{'type':'record','name':'Deal','fields':[{'name':'a','type':'x.Leg'},{'name':'b','type':'x.Way'}]}"),
            List.of(Map.of("name", "x.Leg", "subject", "leg one", "version", 1), way));

    assertThat(read(id, new byte[] {2, 0})).isEqualTo(json("{'a':{'side':'SELL'},'b':'BUY'}"));
  }

  @Test
  void shouldPassOnThePayloadOfAJsonSchema() throws Exception {
    String schema = json("{'$schema':'http://json-schema.org/draft-07/schema#','type':'object'}");
    int id = apicurio.register("json", "JSON", schema, List.of());

    assertThat(read(id, "{}".getBytes(UTF_8))).isEqualTo("{}");
  }

  @Test
  void shouldRejectProtobufByName() {
    String schema = "syntax = \"proto3\"; message Tick { string symbol = 1; }";
    int id = apicurio.register("proto", "PROTOBUF", schema, List.of());

    assertThatThrownBy(() -> read(id, new byte[1]))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("PROTOBUF");
  }

  @Test
  void shouldAskAgainForAnIdThatWasMissing() throws Exception {
    int next = apicurio.register("before", json("{'type':'fixed','name':'A','size':1}")) + 1;
    assertThatThrownBy(() -> read(next, new byte[1]))
        .hasMessage("value has schema id %d, which the schema registry does not have", next);

    apicurio.register("after", json("{'type':'enum','name':'B','symbols':['C']}"));

    assertThat(read(next, new byte[1])).isEqualTo("\"C\"");
  }

  @ParameterizedTest
  @ValueSource(ints = {RegistryProxy.DROP, 200, 302, 401, 403, 404, 429, 500, 503})
  void shouldKeepAskingUntilTheRegistryItselfAnswers(int failure) throws Exception {
    int id = apicurio.register("flag", json("{'type':'enum','name':'D','symbols':['E']}"));
    proxy.failWith(failure);

    CompletableFuture<?> fetch = registry.fetch(List.of(id));
    await().until(() -> registry.waitSeconds() > 0);
    assertThat(fetch).isNotDone();
    proxy.recover();
    fetch.get();

    assertThat(registry.has(id)).isTrue();
    await().until(() -> registry.waitSeconds() == 0);
  }

  @Test
  void shouldStopAskingWhenNobodyWaits() {
    proxy.close();
    CompletableFuture<?> fetch = registry.fetch(List.of(1));
    await().until(() -> registry.waitSeconds() > 0);

    fetch.cancel(false);

    await().until(() -> registry.waitSeconds() == 0);
  }

  @Test
  void shouldFindItsSchemaAmongTheVersionsWhenItMayOnlyRead() throws Exception {
    DocumentSchema order = DocumentSchema.of("order");
    proxy.allowOnlyReads();
    CompletableFuture<Integer> id = registry.register("read-only-value", order);
    await().until(() -> registry.waitSeconds() > 0);

    int registered = apicurio.register("read-only-value", order.schema().toString());
    apicurio.register("read-only-value", order.text().replace("\"currency\"", "\"later\""));

    assertThat(id.get()).isEqualTo(registered);
    assertThat(registry.register("read-only-value", order).get()).isEqualTo(registered);
  }

  @ParameterizedTest
  @CsvSource({
    "'', ann, s:cret, '', Basic YW5uOnM6Y3JldA==",
    "ann:s%3Acret@, '', '', '', Basic YW5uOnM6Y3JldA==",
    "'', '', '', t0ken, Bearer t0ken"
  })
  void shouldSendCredentialsAndNeverQuoteThem(
      String inUrl, String user, String password, String token, String header) {
    proxy.failWith(401);
    String url = proxy.url().replace("//", "//" + inUrl);
    RegistryClient client = new RegistryClient(new RegistryAddress(url, user, password, token));

    assertThatThrownBy(() -> client.find(1))
        .hasMessage(
            "GET %s/schemas/ids/1 got status 401: check the credentials and their rights",
            proxy.url());
    assertThat(proxy.calls().get(0).authorization()).isEqualTo(header);
  }

  private String read(int id, byte[] payload) throws Exception {
    registry.fetch(List.of(id)).get();
    return new String(registry.toJson(frame(id, payload)), UTF_8);
  }

  private static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  private static ConditionFactory await() {
    return Awaitility.await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(10));
  }
}
