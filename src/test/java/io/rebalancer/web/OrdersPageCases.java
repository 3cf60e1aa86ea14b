package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Approvals and the blotter, on Today and Orders, and the pause that stops them. */
abstract class OrdersPageCases extends DashboardCase {
  private static final String WAITING = "[aria-label='Awaiting approval']";

  @Test
  void shouldSendTheTradesThatWereTickedAndNeverNewerOnes() {
    openMarket("ticked", "USD");
    long seen = subscribe("ticked", "tick-a", 10_000);
    subscribe("ticked", "tick-b", 20_000);
    signInAs("trader");
    open("orders?marketId=ticked");
    browser.awaitText(WAITING, "tick-a", "tick-b");
    assertThat(browser.texts(WAITING + " td:nth-child(2)")).containsExactly("tick-b", "tick-a");
    browser.find("[aria-label='Select all on this page']").sendKeys(Keys.SPACE);

    deposit("tick-b", 5000);
    api.post("/api/v1/prices", "{\"prices\": {\"ticked.A\": 99.5}}").expect(202);

    browser.awaitText(WAITING, "tick-a Newer trades", "tick-b Newer trades", "$19,000");
    assertThat(browser.focused()).isEqualTo("Select all on this page");
    browser.button("Approve selected").sendKeys(Keys.ENTER);
    browser.awaitText("dialog [aria-label=Totals]", "2\t2\t$28,500.00\t$10.00");
    browser.photograph("approve");
    browser.button("Send 2 orders").sendKeys(Keys.ENTER);

    browser.awaitText(
        ".outcome:focus", "1 account approved", "1 approval refused", "tick-b: ", "changed");
    JsonNode orders = api.get("/api/v1/orders?marketId=ticked").json().get("items");
    assertThat(orders).hasSize(1);
    assertThat(orders.at("/0/investorId").asText()).isEqualTo("tick-a");
    assertThat(orders.at("/0/sequence").asLong()).isEqualTo(seen);
  }

  @Test
  void shouldNeverAddCurrenciesAndRetryAnApprovalWhoseAnswerWasLost() {
    openMarket("francs", "CHF");
    openMarket("crowns", "SEK");
    subscribe("francs", "mixed-a", 10_000);
    subscribe("crowns", "mixed-b", 20_000);
    open("orders?search=mixed-");
    browser.awaitText(WAITING, "mixed-a", "mixed-b");
    browser.driver.executeScript(
        """
        const send = fetch;
        window.fetch = async (url, options) => {
          const answer = await send(url, options);
          if (options.method !== 'POST') return answer;
          window.fetch = send;
          throw new TypeError('lost');
        };""");

    browser.button("Review all").click();
    browser.awaitText("dialog [aria-label=Totals]", "CHF\u00a09,500.00", "SEK\u00a019,000.00");
    browser.button("Send 2 orders").click();
    browser.awaitText("dialog [role=alert]", "may have gone out");
    browser.button("Send 2 orders").click();

    browser.awaitText(".outcome", "2 accounts approved, and 2 orders went out");
    assertThat(api.get("/api/v1/orders?investorId=mixed-a").at("/total")).isEqualTo("1");
  }

  @Test
  void shouldCountTheGainsTaxInTheCostWhereverTradesAreApproved() {
    openMarket("taxing", "USD");
    api.put(
            "/api/v1/subscriptions/taxed",
            """
            {"marketId": "taxing", "cash": 0, "benchmark": {"taxing.A": 0.5},
             "holdings": [{"symbol": "taxing.A", "shares": 100, "costBasis": 60}],
             "limits": {"maxWeight": 0.5}, "objective": {"riskAversion": 1},
             "gainsTax": {"shortTermRate": 0.25, "longTermRate": 0.25, "lossCredit": 0},
             "fees": [{"perOrder": 5}], "policy": {"orders": "APPROVE"}}""")
        .expect(202);
    open("orders?marketId=taxing");

    // It sells 50 shares at a gain of 40 each.
    browser.awaitText(WAITING, "$505.00\n$500.00 is gains tax");
    browser.button("Review all").click();
    browser.awaitText("dialog [aria-label=Totals]", "$500.00\t$505.00");
    open("accounts/taxed");
    browser.button("Approve…").click();
    browser.awaitText("dialog", "Total cost\n$505.00");
  }

  @Test
  void shouldFilterDownloadAndEndOrdersAndKeepNamesAsText() throws IOException {
    String account = "blot" + MARKUP;
    openMarket("blotter", "USD");
    approve(account, subscribe("blotter", account, 10_000));
    approve("blot-b", subscribe("blotter", "blot-b", 20_000));
    signInAs("trader");
    open("orders?by=block&marketId=blotter");
    browser.awaitText("table", "blotter.A\tBuy\tblotter\t2\t285\t0\t285\t$28,500.00");
    assertThat(download("blocks.csv")).contains("blotter,blotter.A,BUY,2,285");

    browser.find("td a").sendKeys(Keys.ENTER);
    browser.awaitText(".pager", "2 orders");
    browser.enter("investorId", account);
    browser.awaitText(".pager", "1 order,");
    browser.driver.navigate().refresh();
    browser.awaitText("table", account + "\tBuy\tblotter.A\t95\t0\t$100.00\t$9,500.00\tOpen");
    assertThat(download("orders.csv")).contains(account).doesNotContain("blot-b");

    browser.button("End…").sendKeys(Keys.ENTER);
    browser.awaitText("dialog", "cancels nothing at the broker", account);
    browser.enter("reason", MARKUP);

    browser.awaitText("table", "Ended " + MARKUP);
    assertThat(browser.texts("main img, td button")).isEmpty();
    browser.photograph("blotter");

    open("orders?by=account&marketId=blotter&to=2020-01-01");
    browser.awaitText("main", "No order matches");
  }

  @Test
  void shouldShowTodaysExceptionsAndApproveWhileTheRecordIsDown() {
    openMarket("today", "NOK");
    subscribe("today", "today-rich", 900_000_000);
    subscribe("today", "today" + MARKUP, 1000);
    deposit("today" + MARKUP, -1500);
    open("");
    failTheRecord();

    browser.awaitText("[aria-label='Assets under management']", "NOK\u00a0900.00M");
    browser.awaitText("[aria-label='Needs attention']", "today" + MARKUP + "\tOverdrawn");
    browser.awaitText("[aria-label='Open orders']", "The database is down.");
    assertThat(browser.texts("main img")).isEmpty();
    browser.find(WAITING + " tr:first-child [aria-label='Approve today-rich']").click();
    browser.awaitText("dialog [aria-label=Trades]", "Buy\ttoday.A\t");
    browser.button("Send 1 order").click();
    browser.awaitText(".outcome", "1 order went out");

    api.post(
            "/api/v1/activity",
            """
            {"activityId": "fill", "investorId": "today-rich", "type": "FILL", "symbol": "today.A",
             "side": "BUY", "shares": 30, "price": 100, "fee": 17}""")
        .expect(202);
    browser.awaitText(
        "[aria-label='So far this year']", "Turnover\nNOK\u00a03,000\nFees\nNOK\u00a017");
    browser.photograph("today");
  }

  @Test
  void shouldPauseAMarketWithAReasonShowItOnTodayAndResumeIt() {
    openMarket("pausing", "USD");
    api.post("/api/v1/prices", "{\"prices\": {\"pausing.A\": 900}}").expect(202);
    signInAs("trader");
    open("markets/pausing");
    browser.awaitText("[aria-label=Prices] table", "pausing.A\tSuspect\t$100.00\t$900.00");
    browser.awaitText("[aria-label=Guards]", "jump of\n3×", "older than\n10 min");
    browser.button("Pause…").sendKeys(Keys.ENTER);
    browser.button("Pause the market").click();
    browser.find("dialog input:invalid");
    browser.enter("reason", MARKUP);
    browser.awaitText(".heading", "Paused");
    Api.patiently().until(browser::focused, "Resume pausing"::equals);
    browser.photograph("market");

    browser.find("nav a[href='#/']").click();
    browser.awaitText("main > .notice", "pausing is paused", MARKUP, "by a-trader");
    assertThat(browser.texts("main img")).isEmpty();

    browser.find("nav a[href='#/markets']").click();
    browser.click(browser.find("[aria-label='Resume pausing']"));
    browser.button("Resume the market").click();

    browser.awaitText("table", "pausing\tActive");
    assertThat(api.get("/api/v1/markets/pausing/pause").at("/paused")).isEqualTo("false");
  }

  @Test
  void shouldOfferAReaderNothingThatWrites() {
    openMarket("reading", "USD");
    approve("read-open", subscribe("reading", "read-open", 10_000));
    subscribe("reading", "read-waiting", 10_000);
    signInAs("reader");

    open("orders?marketId=reading");
    browser.awaitText("table", "read-waiting");
    assertThat(browser.texts("main button, main [type=checkbox]")).isEmpty();
    go("orders?by=account&marketId=reading");
    browser.awaitText("table", "read-open");
    assertThat(browser.texts("main button")).containsExactly("CSV");
    go("markets");
    browser.awaitText("table", "reading\tActive");
    assertThat(browser.texts("main button")).isEmpty();
    go("accounts?marketId=reading");
    browser.awaitText("table", "read-open");
    assertThat(browser.texts("a[href='#/import']")).isEmpty();
  }

  /** A market of one asset, which is named after it and costs 100. */
  private static void openMarket(String id, String currency) {
    api.put(
            "/api/v1/markets/" + id,
            """
            {"currency": "%s", "assets": [{"symbol": "%s.A"}], "guards": {"maxOrderPriceAgeSeconds": 600}}"""
                .formatted(currency, id))
        .expect(202);
    api.post("/api/v1/prices", "{\"prices\": {\"%s.A\": 100}}".formatted(id)).expect(202);
    api.await(
        "/api/v1/markets/" + id + "/prices", reply -> reply.at("/items/0/state").equals("GOOD"));
  }

  /** Returns the sequence of the allocation that would invest 95% of the cash, for a fee of 5. */
  private static long subscribe(String marketId, String id, long cash) {
    api.put(
            "/api/v1/subscriptions/" + Api.escape(id),
            """
            {"marketId": "%s", "cash": %d, "benchmark": {"%s.A": 0.95}, "objective": {"riskAversion": 1},
             "fees": [{"perOrder": 5}], "policy": {"orders": "APPROVE", "publish": "ALWAYS"}}"""
                .formatted(marketId, cash, marketId))
        .expect(202);
    return api.awaitStatus(id, "OPTIMAL").json().get("sequence").asLong();
  }

  private static void approve(String id, long sequence) {
    api.post(
            "/api/v1/allocations/" + Api.escape(id) + "/approve",
            "{\"sequence\": " + sequence + "}")
        .expect(200);
  }

  private static void deposit(String id, int amount) {
    api.post(
            "/api/v1/activity",
            """
            {"activityId": "deposit", "investorId": "%s", "type": "CASH", "amount": %d}"""
                .formatted(id, amount))
        .expect(202);
  }

  private static String download(String name) throws IOException {
    Path file = downloads.resolve(name);
    browser.button("CSV").click();
    Api.patiently().until(() -> Files.exists(file) && Files.size(file) > 0);
    return Files.readString(file);
  }
}
