package io.rebalancer.process;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rebalancer.stream.Ports;
import io.rebalancer.testing.Postgres;
import io.rebalancer.testing.Toy;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The record in the packaged jar, from one instance on H2 to two on PostgreSQL. */
class RecordIT {
  private static final String ACTIVITY = "/api/v1/subscriptions/ann/activity?limit=1000";

  @TempDir Path folder;

  @Test
  void shouldOutliveAKillStandDownBesideASecondInstanceAndMoveToPostgres() throws Exception {
    String port = String.valueOf(Ports.free());
    Map<String, String> own = Map.of("REBALANCER_BROKER_PORT", port);
    Map<String, String> joined = Map.of("REBALANCER_KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + port);
    String recorded;

    try (Program killed = serve(own);
        Client client = new Client(killed.broker())) {
      client.send(client.topics.markets(), "toy", Toy.MARKET);
      client.send(client.topics.subscriptions(), "ann", Toy.subscription("ann"));
      awaitActivity(killed, 1);
      for (int i = 0; i < 500; i++) {
        client.send(client.topics.activity(), "ann", Toy.deposit("ann", "d" + i, 1));
      }
      client.flush();
      await().atMost(Program.PATIENCE).until(() -> lines(killed) > 1);
    }

    try (Program first = serve(own)) {
      recorded = awaitActivity(first, 501);
      assertThat(first.log()).doesNotContain("The record");

      // It has the same data folder.
      try (Program second = serve(joined)) {
        for (Program each : new Program[] {first, second}) {
          each.awaitLog("several instances are running");
          HttpResponse<String> refusal = Http.get(each.url() + ACTIVITY);
          assertThat(refusal.statusCode()).isEqualTo(503);
          assertThat(refusal.body()).contains("database.url");
          assertThat(Http.get(each.url() + "/health").body()).contains("\"state\":\"OFF\"");
          assertThat(Http.get(each.url() + "/prometheus").body())
              .doesNotContain("rebalancer_record");
        }
        second.stop();
      }

      Map<String, String> shared = new HashMap<>(joined);
      Postgres.shared()
          .newDatabase()
          .forEach(
              (key, value) ->
                  shared.put(
                      "REBALANCER_" + key.replace('.', '_').toUpperCase(Locale.ROOT), value));
      try (Program moved = serve(shared)) {
        assertThat(awaitActivity(moved, 501)).isEqualTo(recorded);
        assertThat(Http.metric(moved, "rebalancer_record_lag_seconds")).isNotNegative();
        moved.stop();
        assertThat(moved.log()).doesNotContain("The record", Postgres.PASSWORD);
      }

      assertThat(awaitActivity(first, 501)).isEqualTo(recorded);
      // One warning for each time that it has company. It may have been alone between the two
      // others.
      assertThat(
              Pattern.compile("The record is (off|on)")
                  .matcher(first.log())
                  .results()
                  .map(line -> line.group(1))
                  .collect(joining(" ")))
          .matches("off( on off)?( on)?");
      first.stop();
    }
  }

  private Program serve(Map<String, String> environment) {
    return Program.rebalancer(folder, environment, "serve", "--port", 0).awaitReady();
  }

  private static String awaitActivity(Program instance, int lines) throws Exception {
    await().atMost(Program.PATIENCE).until(() -> lines(instance) == lines);
    return Http.get(instance.url() + ACTIVITY).body();
  }

  private static int lines(Program instance) throws Exception {
    return Client.parse(Http.get(instance.url() + ACTIVITY).body()).path("items").size();
  }
}
