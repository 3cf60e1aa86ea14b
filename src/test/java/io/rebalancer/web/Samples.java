package io.rebalancer.web;

import io.rebalancer.cli.Service;
import io.rebalancer.stream.Settings;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** A real service on free ports, and small documents for it. */
final class Samples {
  static final String MARKET =
      """
      {"marketId": "harbour", "currency": "HKD", "cashReturn": 0.01,
       "assets": [
         {"symbol": "PORT", "expectedReturn": 0.06, "lotSize": 100, "group": "Transport"},
         {"symbol": "RAIL", "expectedReturn": 0.08, "lotSize": 50, "group": "Transport"},
         {"symbol": "@CHIP", "expectedReturn": 0.14, "lotSize": 10, "group": "Tech.hw"},
         {"symbol": "BANK", "expectedReturn": 0.07, "lotSize": 100}],
       "covariance": [[0.03], [0.01, 0.04], [0.005, 0.01, 0.12], [0.008, 0.009, 0.01, 0.035]],
       "guards": {"maxStaleShare": 0.5}}
      """;

  static final String PRICES =
      """
      {"PORT": 12.5, "RAIL": 40, "@CHIP": 180, "BANK": 22}""";

  /** No risk model and no expected returns. One symbol starts with another and a dot. */
  static final String FUNDS =
      """
      {"marketId": "funds", "assets": [{"symbol": "HOME"}, {"symbol": "HOME.B"}, {"symbol": "<b>BOND</b>"}]}
      """;

  private Samples() {}

  static Service start(Path directory, Map<String, String> settings) {
    Map<String, String> all =
        new HashMap<>(
            Map.of(
                "data-dir",
                directory.toString(),
                "http.port",
                "0",
                "broker.port",
                "0",
                "partitions",
                "2",
                "threads",
                "1"));
    all.putAll(settings);
    return Service.start(Settings.load(all));
  }

  /** The committed records of a topic, without tombstones. */
  static List<ConsumerRecord<byte[], byte[]>> records(Service service, String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (var consumer = new KafkaConsumer<byte[], byte[]>(service.clients().consumer())) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList());
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      Api.patiently()
          .until(
              () -> {
                for (var record : consumer.poll(Duration.ofMillis(50))) {
                  if (record.value() != null) {
                    records.add(record);
                  }
                }
                return ends.entrySet().stream()
                    .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
              });
    }
    return records;
  }

  static String subscription(double cash, double targetReturn) {
    return """
        {"marketId": "harbour", "cash": %s, "targetReturn": %s,
         "fees": [{"rate": 0.001, "min": 5}], "feeCap": 0.005, "policy": {"publish": "ALWAYS"}}
        """
        .formatted(cash, targetReturn);
  }

  static String problem(String market) {
    String subscription =
        subscription(100_000, 0.07).replaceFirst("\\{", "{\"investorId\": \"guest\", ");
    return "{\"market\": %s, \"prices\": %s, \"subscription\": %s}"
        .formatted(market, PRICES, subscription);
  }

  static String fill(String investorId) {
    return """
        {"activityId": "fill-1", "investorId": "%s", "type": "FILL", "symbol": "PORT", "side": "BUY",
         "shares": 200, "price": 12.5, "fee": 5}
        """
        .formatted(investorId);
  }

  static void openMarket(Api api) {
    api.put("/api/v1/markets/harbour", MARKET).expect(202);
    api.post("/api/v1/prices", "{\"prices\": " + PRICES + "}").expect(202);
    api.await("/api/v1/markets/harbour/prices", reply -> reply.at("/items/0/state").equals("GOOD"));
  }

  static void openFunds(Api api) {
    api.put("/api/v1/markets/funds", FUNDS).expect(202);
    api.post(
            "/api/v1/prices",
            """
        {"prices": {"HOME": 100, "HOME.B": 50, "<b>BOND</b>": 20}}""")
        .expect(202);
    api.await("/api/v1/markets/funds/prices", reply -> reply.at("/items/0/state").equals("GOOD"));
  }

  /** An account that holds 60,000, 30,000 and 10,000 of the funds, as its benchmark asks. */
  static String fundHolder(String moreFields) {
    return """
        {"marketId": "funds", "objective": {"riskAversion": 1}, "fees": [{"perOrder": 5}],
         "benchmark": {"HOME": 0.6, "HOME.B": 0.3, "<b>BOND</b>": 0.1},
         "holdings": [{"symbol": "HOME", "shares": 600}, {"symbol": "HOME.B", "shares": 600},
                      {"symbol": "<b>BOND</b>", "shares": 500}], %s}
        """
        .formatted(moreFields);
  }

  /** A market in dollars, in which EURO costs 16 euros, or 20 dollars. */
  static void openAbroad(Api api) {
    api.put(
            "/api/v1/markets/abroad",
            """
        {"marketId": "abroad", "currency": "USD", "timeZone": "America/New_York", "sellRemainders": true,
         "assets": [{"symbol": "LOCAL"}, {"symbol": "EURO", "currency": "EUR"}]}""")
        .expect(202);
    api.post(
            "/api/v1/prices",
            """
        {"prices": {"LOCAL": 10, "EURO": 16, "USD/EUR": 0.8}}""")
        .expect(202);
    api.await("/api/v1/markets/abroad/prices", reply -> reply.at("/items/2/state").equals("GOOD"));
  }

  /** The terms of an account abroad that must sell its LOCAL. */
  static String taxable(String moreFields) {
    return """
        {"marketId": "abroad", "objective": {"riskAversion": 1}, "benchmark": {"EURO": 1}, "unlisted": "IGNORE",
         "gainsTax": {"shortTermRate": 0.4, "longTermRate": 0.1, "relief": "HIFO", "washSaleDays": 30},
         "limits": {"exclude": ["LOCAL"], "perYear": {"realisedGain": 900}}%s}"""
        .formatted(moreFields.isEmpty() ? "" : ", " + moreFields);
  }

  /** To sell its one lot gains 400, long-term. */
  static final String TAXABLE_ACCOUNT =
      """
      "cash": 0, "lossSales": {"EURO": "2021-01-04"}, "yearToDate": {"realisedGain": -50},
      "holdings": [{"symbol": "PRIVATE", "shares": 1}, {"symbol": "LOCAL", "shares": 100,
        "taxLots": [{"id": "<i>gift</i>", "shares": 100, "costBasis": 6, "acquired": "2020-01-02"}]}]""";

  /** The body of a preview of one file. */
  static String importOf(String marketId, String csv, String moreFields) {
    return importOf(marketId, csv.getBytes(StandardCharsets.UTF_8), moreFields);
  }

  static String importOf(String marketId, byte[] file, String moreFields) {
    return """
        {"marketId": "%s", "files": [{"name": "positions.csv", "content": "%s"}]%s}"""
        .formatted(
            marketId,
            Base64.getEncoder().encodeToString(file),
            moreFields.isEmpty() ? "" : ", " + moreFields);
  }

  /** Subscribes, and returns the first {@code OPTIMAL} allocation. */
  static Api.Reply subscribe(Api api, String investorId, double cash) {
    api.put("/api/v1/subscriptions/" + Api.escape(investorId), subscription(cash, 0.07))
        .expect(202);
    api.await("/api/v1/subscriptions/" + Api.escape(investorId), reply -> reply.status() == 200);
    return api.awaitStatus(investorId, "OPTIMAL");
  }
}
