package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.cli.Service;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What surrounds every page of the dashboard. */
class FrameTest extends DashboardCase {
  @Test
  void shouldAskForTheTokenAndKeepItOutOfEveryAddress() {
    open("");
    browser.button("Sign out").click();
    browser.enter("token", "guess");
    browser.awaitText("[role=alert]", "not accepted");
    browser.photograph("sign-in");

    browser.enter("token", TOKEN);

    browser.awaitText("#connection", "Live");
    assertThat(
            browser
                .driver
                .executeScript("return performance.getEntries().map((e) => e.name) + location.href")
                .toString())
        .contains("api/v1/overview")
        .doesNotContain(TOKEN);
  }

  @Test
  void shouldShowEmptyThenReconnectingThenLiveWhenAnInstanceRestarts(@TempDir Path directory) {
    Map<String, String> empty =
        new HashMap<>(
            Map.of(
                "kafka.bootstrap.servers",
                service.clients().bootstrapServers(),
                "application-id",
                "empty"));
    try (Service instance = Samples.start(directory.resolve("empty"), empty)) {
      empty.put("http.port", String.valueOf(instance.url().getPort()));
      browser.open(instance.url(), "operations");
      browser.awaitText("main", "No allocations yet", "No market yet");
      browser.photograph("empty");
    }
    browser.awaitText("#connection, #outage", "Reconnecting", "out of date");
    browser.photograph("reconnecting");

    try (Service instance = Samples.start(directory.resolve("empty"), empty)) {
      Samples.openMarket(new Api(instance.url()));

      browser.awaitText("#connection, [aria-label=Markets]", "Live", "4 of 4 assets priced");
    }
  }
}
