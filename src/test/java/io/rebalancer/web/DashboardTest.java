package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.cli.Service;
import io.rebalancer.model.Limits;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

class DashboardTest {
  private static final String TOKEN = "open-sesame";
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final String NAMES = "[aria-label=Investors] td:first-child";

  @TempDir static Path directory;
  private static Browser browser;
  private static Service service;
  private static Api api;

  /** Each test starts here, so that each is reported as skipped where there is no browser. */
  @BeforeEach
  void start() {
    if (browser == null) {
      browser = new Browser(directory);
      service = Samples.start(directory.resolve("data"), Map.of("api.token", TOKEN));
      api = new Api(service.url(), "Authorization", "Bearer " + TOKEN);
      Samples.openMarket(api);
    }
    browser.resize(1400, 1000);
    browser.open(service.url(), "");
    browser.driver.executeScript("sessionStorage.setItem('rebalancer.token', arguments[0])", TOKEN);
  }

  @AfterEach
  void requireNoScriptErrors() {
    if (browser != null) {
      assertThat(browser.errors()).isEmpty();
    }
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
      service.close();
    }
  }

  @Test
  void shouldAskForTheTokenAndKeepItOutOfEveryAddress() {
    browser.open(service.url(), "");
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
  void shouldSearchSortPageAndOpenAnInvestorByKeyboard() {
    for (int i = 10; i < 40; i++) {
      api.put("/api/v1/subscriptions/fund-" + i, Samples.subscription(1000 * (100 - i), 0.07));
    }
    browser.open(service.url(), "");
    browser.find("input[type=search]").sendKeys("FUND-");
    browser.awaitText(".pager", "1–25 of 30");
    browser.photograph("overview");

    browser.button("Next").sendKeys(Keys.ENTER);
    browser.awaitText(".pager", "26–30 of 30");
    browser.button("Investor").sendKeys(Keys.ENTER);
    Api.patiently()
        .untilAsserted(
            () -> assertThat(browser.texts(NAMES)).hasSize(25).startsWith("fund-39", "fund-38"));
    new Actions(browser.driver).sendKeys(Keys.TAB.toString().repeat(8), Keys.ENTER).perform();

    browser.awaitText("h1", "fund-39");
    browser.awaitText("[aria-label=Capital]", "61,000");
  }

  @Test
  void shouldKeepNamesAsTextInThePageAndTheCsv() throws IOException {
    Samples.subscribe(api, MARKUP, 70_000);
    Samples.subscribe(api, "=1+1", 70_000);
    api.post("/api/v1/activity", Samples.fill(MARKUP).replace("BUY", "SELL"));
    browser.open(service.url(), "");
    browser.awaitText(NAMES, MARKUP, "=1+1");
    browser.awaitText("[aria-label='Recent rejections']", MARKUP, "PORT");
    assertThat(browser.texts("main img")).isEmpty();

    browser.open(service.url(), "investors/" + Api.escape("=1+1"));
    browser.button("Download CSV").click();

    Path csv = directory.resolve("trades-=1+1.csv");
    Api.patiently().until(() -> Files.exists(csv) && Files.size(csv) > 0);
    assertThat(Files.readString(csv)).contains("'=1+1,'@CHIP,BUY,");
  }

  @Test
  void shouldFollowAnInvestorLiveFromBeforeTheySubscribe() {
    browser.open(service.url(), "investors/gil");
    browser.awaitText("main", "No such investor");

    Samples.subscribe(api, "gil", 100_000);
    api.post("/api/v1/activity", Samples.fill("gil"));

    browser.awaitText("[aria-label=Details]", "fill-1");
    assertThat(browser.texts(".weights li")).anyMatch(row -> row.startsWith("PORT\n2.5%"));
    browser.awaitText("[aria-label='Budgets used']", "of 499.98");
    browser.awaitText("[aria-label='Rules that bind']", "Target return", "7.00%");
    browser.photograph("investor");
  }

  @Test
  void shouldChangeNothingUntilAWhatIfIsSavedAndConfirmed() {
    Samples.subscribe(api, "hal", 100_000);
    browser.open(service.url(), "investors/hal/what-if");
    browser.enter("limits.maxWeight", "500");
    browser.find("input[name='limits.maxWeight'][aria-invalid]");
    browser.enter("limits.maxWeight", "45");
    browser.enter("cash", "120000");
    browser.find("summary").click();
    browser.enter("limits.groups.Tech.hw.min", "20");
    browser.awaitText("[aria-label='Side by side']", "100,000.00\t120,000.00");
    browser.find(".frontier circle");
    browser.photograph("what-if");

    browser.button("Save…").click();
    browser.awaitText("dialog", "deposit of 20,000.00", "Largest weight");
    browser.photograph("save");
    browser.button("Cancel").click();
    assertThat(api.get("/api/v1/subscriptions/hal").text()).doesNotContain("maxWeight");
    api.post("/api/v1/activity", Samples.fill("hal"));
    browser.button("Save…").click();
    browser.button("Save and rebalance").click();

    api.await(
        "/api/v1/subscriptions/hal",
        reply ->
            reply.at("/cash").equals("117495")
                && reply.at("/limits/maxWeight").equals("0.45")
                && reply.at("/limits/groups/Tech.hw/min").equals("0.2"));
  }

  @Test
  void shouldBuildTheLimitFieldsFromTheSchema() {
    Samples.subscribe(api, "kim", 100_000);
    browser.open(service.url(), "investors/kim/what-if");
    browser.find("input[name^='limits.']");

    assertThat(browser.texts("label:has(input[name^='limits.'])"))
        .containsSubsequence(
            "Largest weight (%)",
            "Smallest weight (%)",
            "Most positions",
            "Most cash (%)",
            "Most turnover (%)",
            "Smallest trade",
            "Excluded symbols",
            "Locked symbols");
    for (RecordComponent limit : Limits.class.getRecordComponents()) {
      assertThat(browser.texts("input[name^='limits." + limit.getName() + "']"))
          .as(
              "Give %s a $ref in subscription.yaml that UNITS in rules.js knows, or fields of its own"
                  + " in form.js",
              limit.getName())
          .isNotEmpty();
    }
  }

  @Test
  void shouldExplainAndOfferARemedyWhenTheRulesConflict() {
    api.put("/api/v1/subscriptions/ivy", Samples.subscription(100_000, 0.5));
    String message = api.awaitStatus("ivy", "INFEASIBLE").at("/diagnosis/message");
    browser.open(service.url(), "investors/ivy");
    browser.awaitText(".notice", message, "Set Target return to 13.");
    browser.photograph("infeasible");

    browser.button("Try it").click();

    browser.awaitText("[aria-label='Side by side']", "Infeasible\tOptimal");
  }

  @Test
  void shouldFitAPhoneInBothThemes() {
    Samples.subscribe(api, "jo-with-a-name-that-is-far-too-long-for-a-small-screen", 100_000);
    browser.resize(360, 1400);
    String investor = "investors/jo-with-a-name-that-is-far-too-long-for-a-small-screen";
    for (var page :
        Map.of("", "tbody", investor, ".weights", investor + "/what-if", ".frontier").entrySet()) {
      browser.open(service.url(), page.getKey());
      browser.find(page.getValue());
      String before = browser.find("body").getCssValue("background-color");
      browser.find("#theme").click();

      assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(before);
      assertThat(
              browser.driver.executeScript(
                  "const page = document.documentElement; return page.scrollWidth - page.clientWidth"))
          .isEqualTo(0L);
      browser.photograph("phone-" + page.getValue().replace(".", ""));
    }
  }

  @Test
  void shouldShowEmptyThenReconnectingThenLiveWhenAnInstanceRestarts() {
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
      browser.awaitText("main", "No investors yet", "No market yet");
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
