package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

abstract class AccountPageCases extends DashboardCase {
  private static final String HOLDINGS = "[aria-label=Holdings]";
  private static final String TIMELINE = "[aria-label=Timeline]";

  @Test
  void shouldKeepNamesAsTextInTheCsv() throws IOException {
    Samples.subscribe(api, "=1+1", 70_000);

    open("accounts/" + Api.escape("=1+1"));
    browser.button("CSV").click();

    Path csv = downloads.resolve("trades-=1+1.csv");
    Api.patiently().until(() -> Files.exists(csv) && Files.size(csv) > 0);
    assertThat(Files.readString(csv)).contains("'=1+1,'@CHIP,BUY,");
  }

  @Test
  void shouldFollowAnAccountLiveFromBeforeItSubscribesAtItsOldAddress() {
    open("investors/gil");
    browser.awaitText("main", "No such account");

    Samples.subscribe(api, "gil", 100_000);
    api.post("/api/v1/activity", Samples.fill("gil"));

    browser.awaitText(HOLDINGS, "PORT\t200\tHK$12.50\tHK$2,500.00", "\t2.5%");
    browser.awaitText("[aria-label='Budgets used']", "of HK$499.98");
    browser.photograph("account");
    browser.find("a[href$='/rules']").click();
    browser.awaitText("[aria-label=Details]", "fill-1", "Optimality gap");
    browser.awaitText("[aria-label='Rules that bind']", "Target return", "7.00%");
  }

  @Test
  void shouldShowDriftOnHoldAndEveryFigureAtCurrentPrices() {
    api.put(
        "/api/v1/markets/pair",
        """
        {"currency": "EUR", "covariance": [[0.04], [0, 0.04]], "assets": [
          {"symbol": "ONE", "expectedReturn": 0.05}, {"symbol": "TWO", "expectedReturn": 0.07}]}""");
    api.post("/api/v1/prices", "{\"prices\": {\"ONE\": 10, \"TWO\": 10}}");
    String account =
        """
        {"marketId": "pair", "cash": 0, "policy": {"driftBand": 0.2}, %s,
         "holdings": [{"symbol": "ONE", "shares": 5500}, {"symbol": "TWO", "shares": 4500}]}""";
    api.put(
        "/api/v1/subscriptions/dru",
        account.formatted("\"benchmark\": {\"ONE\": 0.5, \"TWO\": 0.5}"));
    api.put("/api/v1/subscriptions/eli", account.formatted("\"targetReturn\": 0.06"));
    api.awaitStatus("dru", "HOLD");
    api.awaitStatus("eli", "HOLD");

    // With no benchmark, the least variance at a return of 6% has weights of 30/74 and 42/74.
    open("accounts/eli");
    browser.awaitText(HOLDINGS, "Optimum", "55.0%\t40.5%", "45.0%\t56.8%");
    browser.awaitText("[aria-label=Volatility]", "14.21%");

    api.post("/api/v1/prices", "{\"symbol\": \"ONE\", \"price\": 11}");
    open("accounts/dru");

    // 60,500 of 105,500. The allocation is still the one at 100,000.
    browser.awaitText("[aria-label=Value]", "€105,500");
    assertThat(api.get("/api/v1/allocations/dru").at("/capital")).isEqualTo("100000");
    browser.awaitText(HOLDINGS, "57.3%\t50.0%", "+7.3 pp", "42.7%\t50.0%", "-7.3 pp");
    browser.awaitText("[aria-label=Drift]", "7.3 pp");
    browser.awaitText("[aria-label='Tracking error']", "1.41%", "as held, at ");
    assertThat(browser.texts(".tile h2"))
        .containsExactly("Value", "Drift", "Unrealised gain", "Tracking error", "Expected return");
    browser.photograph("account-hold");

    browser.find("a[href$='/what-if']").click();
    browser.awaitText(
        "[aria-label='Side by side']", "Capital\t€105,500.00\t€105,500.00", "Tracking error");
    browser.find("svg[aria-label='Return after charges against tracking error']");
    assertThat(browser.texts("main").get(0)).doesNotContainIgnoringCase("volatility");
  }

  @Test
  void shouldSayWhyAnAccountTradesAndShowNoFigureThatAPlainMarketLacks() {
    api.put("/api/v1/subscriptions/lea", Samples.fundHolder("\"cash\": 0")).expect(202);
    String hold = api.awaitStatus("lea", "OPTIMAL").at("/explanation/summary");
    open("accounts/lea");
    browser.awaitText("[aria-label='Why it holds']", hold, "Benefit needed\n10.00");

    api.post(
        "/api/v1/activity",
        """
        {"activityId": "1", "investorId": "lea", "type": "CASH", "amount": 25000}""");

    // 15,000, 7,500 and 2,500 short of the benchmark: their squares over the capital are 2,300.
    browser.awaitText(
        "[aria-label='Why it trades']",
        "Cost\n15.00",
        "15.00 of fees",
        "Benefit\n2,300.00",
        "Net benefit\n2,285.00");
    browser.photograph("explanation");
    assertThat(browser.texts("main").get(0))
        .contains("Distance", "<b>BOND</b>")
        .doesNotContain("NaN", "Volatility", "Expected return", "Return");

    open("accounts/lea/what-if");
    browser.awaitText("[aria-label='Side by side']", "Distance", "Trades\t3\t3");
    assertThat(browser.texts("[aria-label=Frontier], main [role=alert]")).isEmpty();
  }

  @Test
  void shouldApproveTheAllocationShownAndKeepItsOrdersIdsAndReasonsAsText() throws IOException {
    String investor = "<u>una&co";
    String page = "accounts/" + Api.escape(investor);
    subscribeApproving(investor);
    api.post("/api/v1/markets/funds/pause", "{\"reason\": \"" + MARKUP + "\"}");
    try {
      open(page);
      browser.awaitText(".notice", "The market is paused");
      approve();
      browser.awaitText("dialog [role=alert]", "refused", "paused", MARKUP);
      assertThat(browser.texts("main img")).isEmpty();
    } finally {
      api.post("/api/v1/markets/funds/resume", "");
    }

    open(page);
    approve();
    browser.awaitText(".notice", "3 orders went out");
    browser.awaitText("[aria-label='Open orders']", "Buy\t<b>BOND</b>\t0 of ", "Open");
    browser.photograph("account-orders");
    JsonNode order =
        api.get("/api/v1/orders?investorId=" + Api.escape(investor)).json().at("/items/0");
    api.post(
            "/api/v1/activity",
            """
            {"activityId": "end", "investorId": "%s", "type": "ORDER_END", "orderId": %s,
             "filledShares": 0, "reason": "%s"}"""
                .formatted(investor, order.get("orderId"), MARKUP))
        .expect(202);
    browser.find("a[href$='/activity']").click();

    browser.awaitText(
        TIMELINE + " .decision", "Approved by", "Ended\t" + MARKUP, order.get("orderId").asText());
    assertThat(browser.texts("main img, main u, main td b b")).isEmpty();
    browser.click(browser.button("Problem"));
    Path problem = downloads.resolve("problem-_u_una&co-" + order.get("sequence") + ".json");
    Api.patiently().until(() -> Files.exists(problem) && Files.size(problem) > 0);
    assertThat(Api.parse(Files.readString(problem)).at("/subscription/investorId").asText())
        .isEqualTo(investor);
    browser.photograph("account-activity");
  }

  @Test
  void shouldNotApproveAnAllocationThatCameAfterTheOneUnderReview() {
    subscribeApproving("wyn");
    open("accounts/wyn");
    browser.click(browser.button("Approve"));
    browser.awaitText("dialog", "Allocation 1:");
    deposit("wyn", "more", 20_000);
    browser.awaitText("[aria-label='Proposed trades']", "3 trades worth 69,980.00");

    browser.button("Send the orders").click();

    browser.awaitText("dialog", "Allocation 1:", "The approval was refused");
    assertThat(api.get("/api/v1/orders?investorId=wyn").at("/total")).isEqualTo("0");

    signInAs("reader");
    open("accounts/wyn");
    browser.awaitText("[aria-label='Proposed trades']", "A trader must approve");
    assertThat(browser.texts("main button")).noneMatch(name -> name.startsWith("Approve"));
  }

  @Test
  void shouldKeepTheOrdersPolicyThroughASaveAndApproveWhileTheRecordIsDown() {
    subscribeApproving("vic");
    open("accounts/vic/what-if");
    browser.enter("limits.maxWeight", "50");
    failTheRecord();

    browser.button("Save…").click();
    browser.button("Save and rebalance").click();

    browser.awaitText(
        "[aria-label='Open orders']", "The record cannot be read. The database is down.");
    browser.awaitText("[aria-label='Proposed trades']", "3 trades worth 35,000.00");
    assertThat(api.get("/api/v1/subscriptions/vic").at("/policy/orders")).isEqualTo("APPROVE");
    approve();
    browser.awaitText(".notice", "3 orders went out");
    browser.find("a[href$='/activity']").click();
    browser.awaitText(TIMELINE, "The database is down.");
    browser.awaitText("[aria-label='Recent allocations']", "Holding");
  }

  @Test
  void shouldPageThroughActivityAndDecisionsInOneOrder() {
    subscribeApproving("tim");
    api.post("/api/v1/allocations/tim/approve", "{\"sequence\": 1}").expect(200);
    IntStream.rangeClosed(1, 22).forEach(amount -> deposit("tim", "in-" + amount, amount));
    open("accounts/tim/activity");
    browser.awaitText(TIMELINE, "1–20 of 24");
    List<String> first = browser.texts(".timeline > li");

    browser.click(browser.button("Older"));

    browser.awaitText(TIMELINE, "21–24 of 24");
    assertThat(first.get(0)).contains("Deposit of 22.00");
    assertThat(first.get(19)).contains("Deposit of 3.00");
    assertThat(browser.texts(".timeline > li"))
        .zipSatisfy(
            List.of("Deposit of 2.00", "Deposit of 1.00", "Decision 1", "Account and terms stated"),
            (entry, title) -> assertThat(entry).contains(title));
  }

  @Test
  void shouldPageAndSearchTheLotsAndShowRealisedGains() {
    String lots =
        IntStream.rangeClosed(1, 60)
            .mapToObj(
                """
                {"id": "lot-%1$d", "shares": 1, "costBasis": %1$d, "acquired": "2020-01-02"}"""
                    ::formatted)
            .collect(Collectors.joining(","));
    api.put(
        "/api/v1/subscriptions/lou",
        """
        {"marketId": "funds", "benchmark": {"HOME": 1}, "cash": 0, "gainsTax": {"shortTermRate": 0.3, "lossCredit": 0},
         "holdings": [{"symbol": "HOME", "shares": 60, "taxLots": [%s]}, {"symbol": "HOME.B", "shares": 1}]}"""
            .formatted(lots));
    api.await("/api/v1/subscriptions/lou", reply -> reply.status() == 200);
    api.post(
        "/api/v1/activity",
        """
        {"activityId": "1", "investorId": "lou", "type": "FILL", "symbol": "HOME", "side": "SELL", "shares": 2, "price": 100}""");
    api.await("/api/v1/subscriptions/lou/gains", reply -> reply.at("/total").equals("2"));
    open("accounts/lou/lots");

    browser.awaitText("[aria-label='Open lots']", "1–25 of 59", "lot-3\t");
    browser.awaitText("[aria-label='Realised gains']", "+197.00 long-term", "lot-2\t");
    browser.enter("symbol", ".b");
    Api.patiently()
        .until(() -> browser.texts("[aria-label='Open lots'] tbody b"), List.of("HOME.B")::equals);
  }

  @Test
  void shouldFitAPhoneInBothThemes() {
    String name = "jo-with-a-name-that-is-far-too-long-for-a-small-screen";
    Samples.subscribe(api, name, 100_000);
    browser.resize(360, 1400);
    Map<String, String> tabs =
        Map.of(
            "",
            "tfoot",
            "lots",
            ".tile",
            "rules",
            "tbody",
            "activity",
            ".timeline",
            "what-if",
            ".frontier");
    tabs.forEach(
        (tab, content) -> {
          open("accounts/" + name + "/" + tab);
          browser.find(content);
          String before = browser.find("body").getCssValue("background-color");
          browser.find("#theme").click();

          Api.patiently()
              .until(() -> !browser.find("body").getCssValue("background-color").equals(before));
          assertThat(browser.overflow()).as(tab).isZero();
          browser.photograph("phone-account-" + tab);
        });
  }

  private static void approve() {
    browser.click(browser.button("Approve"));
    browser.button("Send the orders").click();
  }

  private static void deposit(String investorId, String activityId, int amount) {
    api.post(
            "/api/v1/activity",
            """
            {"activityId": "%s", "investorId": "%s", "type": "CASH", "amount": %d}"""
                .formatted(activityId, investorId, amount))
        .expect(202);
  }

  /** The prices are sent again, since no order goes out on old ones. */
  private static void subscribeApproving(String investorId) {
    Samples.openFunds(api);
    api.put(
            "/api/v1/subscriptions/" + Api.escape(investorId),
            Samples.fundHolder("\"cash\": 50000, \"policy\": {\"orders\": \"APPROVE\"}"))
        .expect(202);
    api.awaitStatus(investorId, "OPTIMAL");
  }
}
