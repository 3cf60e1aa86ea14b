package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.cli.Service;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** What surrounds every page of the dashboard. */
abstract class FrameCases extends DashboardCase {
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
  void shouldFindAnAccountAndMoveTheFocusAndTheTitleWithThePage() {
    Samples.subscribe(api, "needle/50% #1?", 70_000);
    open("markets");
    browser.awaitText("h1", "Markets");
    assertThat(browser.driver.getTitle()).isEqualTo("Markets · Rebalancer");

    browser.find("#find").sendKeys("NEEDLE");
    browser.awaitText("#matches", "needle/50% #1?");
    browser.find("#find").sendKeys(Keys.ARROW_DOWN, Keys.ENTER);

    browser.awaitText("main:focus h1", "needle/50% #1?");
    assertThat(browser.driver.getTitle()).isEqualTo("needle/50% #1? · Rebalancer");
    assertThat(browser.texts(".rail [aria-current]")).containsExactly("Accounts");

    browser.driver.findElement(By.id("skip")).sendKeys(Keys.ENTER);
    browser.find("main:focus");

    go("markets");
    browser.awaitText("h1", "Markets");
    go("investors/" + Api.escape("needle/50% #1?"));
    browser.awaitText("h1", "needle/50% #1?");
  }

  @Test
  void shouldFitAPhoneInBothThemesAndFetchNothingFromOutside() {
    String name = "a-name-that-is-far-too-long-for-a-small-screen-".repeat(2);
    Samples.openFunds(api);
    for (String id : List.of(name + "open", name + "waiting")) {
      api.put(
          "/api/v1/subscriptions/" + id,
          Samples.fundHolder("\"cash\": 5e6, \"policy\": {\"orders\": \"APPROVE\"}"));
    }
    String sequence = api.awaitStatus(name + "open", "OPTIMAL").at("/sequence");
    api.post("/api/v1/allocations/" + name + "open/approve", "{\"sequence\": " + sequence + "}")
        .expect(200);
    browser.resize(360, 1400);
    browser.open(service.url(), "operations");

    for (String page :
        List.of(
            "",
            "accounts",
            "orders",
            "orders?by=account",
            "orders?by=block",
            "markets",
            "markets/harbour",
            "operations")) {
      go(page);
      browser.find("tbody tr");
      Api.patiently().until(() -> browser.texts(".loading").isEmpty());
      String before = browser.find("body").getCssValue("background-color");
      browser.find("#theme").click();

      Api.patiently()
          .until(() -> !browser.find("body").getCssValue("background-color").equals(before));
      assertThat(browser.overflow()).as(page).isZero();
    }
    assertThat(
            browser.driver.executeScript(
                "return performance.getEntriesByType('resource').map((e) => new URL(e.name).origin)"))
        .asInstanceOf(InstanceOfAssertFactories.LIST)
        .containsOnly(service.url().toString());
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
      browser.open(instance.url(), "");
      browser.awaitText("[aria-label=Welcome]", "no accounts yet");
      browser.find("main a[href='#/import']");
      browser.photograph("welcome");
      go("operations");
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
