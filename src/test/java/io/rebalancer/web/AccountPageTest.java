package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.model.Limits;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class AccountPageTest extends DashboardCase {

  private static final String RECORD_PUTS =
      """
      const send = fetch;
      window.fetch = (url, options) => {
        if (options.method === 'PUT') window.lastPut = options.body;
        return send(url, options);
      };""";

  private static final String ORDERS = "[aria-label=Orders]";

  @Test
  void shouldKeepNamesAsTextInTheCsv() throws IOException {
    Samples.subscribe(api, "=1+1", 70_000);

    open("investors/" + Api.escape("=1+1"));
    browser.button("Download CSV").click();

    Path csv = downloads.resolve("trades-=1+1.csv");
    Api.patiently().until(() -> Files.exists(csv) && Files.size(csv) > 0);
    assertThat(Files.readString(csv)).contains("'=1+1,'@CHIP,BUY,");
  }

  @Test
  void shouldFollowAnInvestorLiveFromBeforeTheySubscribe() {
    open("investors/gil");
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
    open("investors/hal/what-if");
    browser.enter("limits.maxWeight", "500");
    browser.find("input[name='limits.maxWeight'][aria-invalid]");
    browser.enter("limits.maxWeight", "45");
    browser.enter("cash", "120000");
    unfold("Group limits");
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
    open("investors/kim/what-if");
    addLimitsOn("PORT");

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
      assertThat(browser.texts("[name^='limits." + limit.getName() + "']"))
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
    open("investors/ivy");
    browser.awaitText(".notice", message, "Set Target return to 13.");
    browser.photograph("infeasible");

    browser.button("Try it").click();

    browser.awaitText("[aria-label='Side by side']", "Infeasible\tOptimal");
  }

  @Test
  void shouldSayWhyAnAccountTradesAndShowNoFigureThatAPlainMarketLacks() {
    api.put("/api/v1/subscriptions/lea", Samples.fundHolder("\"cash\": 0")).expect(202);
    String hold = api.awaitStatus("lea", "OPTIMAL").at("/explanation/summary");
    open("investors/lea");
    browser.awaitText("[aria-label='Why it holds']", hold, "Benefit needed\n10.00");

    api.post(
        "/api/v1/activity",
        """
        {"activityId": "1", "investorId": "lea", "type": "CASH", "amount": 25000}""");

    // 15,000, 7,500 and 2,500 short of the benchmark: their squares over the capital are 2,300.
    browser.awaitText(
        "[aria-label='Why it trades']", "Cost of fees\n15.00", "Loss if held\n2,300.00");
    browser.photograph("explanation");
    assertThat(browser.texts("main").get(0))
        .contains("Distance", "<b>BOND</b>")
        .doesNotContain("NaN", "Volatility", "Expected return", "Return");

    open("investors/lea/what-if");
    browser.awaitText("[aria-label='Side by side']", "Distance", "Trades\t3\t3");
    assertThat(browser.texts("[aria-label=Frontier], main [role=alert]")).isEmpty();
  }

  @Test
  void shouldSwitchTheObjectiveOnAndOffWithItsOwnGapAndOptionalCaps() {
    Samples.subscribe(api, "max", 100_000);
    open("investors/max/what-if");
    browser.find("input[name=objective]").click();
    browser.enter("feeCap", Keys.DELETE.toString());
    browser.find("input[name='objective.riskAversion'][aria-invalid]");
    browser.enter("objective.riskAversion", "2");
    browser.enter("objective.returnWeight", "0.5");
    browser.enter("objective.feeWeight", "4");
    browser.enter("objective.taxWeight", "3");
    browser.enter("objective.minBenefit", "0.05");
    browser.enter("solver.absoluteGap", "0.002");
    browser.find("[aria-label='Why it trades']");
    browser.find(".frontier circle");
    browser.photograph("what-if-objective");

    JsonNode on = save("max", terms -> terms.has("objective"));
    assertThat(on.get("objective"))
        .isEqualTo(
            Api.parse(
                """
            {"riskAversion": 2, "returnWeight": 0.5, "feeWeight": 4, "taxWeight": 3, "minBenefit": 0.0005}"""));
    assertThat(on.get("solver"))
        .isEqualTo(
            Api.parse(
                """
            {"method": "AUTO", "absoluteGap": 0.00002}"""));
    assertThat(on.has("feeCap")).isFalse();

    open("investors/max/what-if");
    browser.find("input[name=objective]").click();
    browser.enter("solver.relativeGap", "0.1");
    browser.find("input[name=feeCap][aria-invalid][placeholder=required]");
    browser.enter("feeCap", "1");

    JsonNode off = save("max", terms -> !terms.has("objective"));
    assertThat(off.get("solver"))
        .isEqualTo(
            Api.parse(
                """
            {"method": "AUTO", "relativeGap": 0.001}"""));
    assertThat(off.get("feeCap").asDouble()).isEqualTo(0.01);
  }

  @Test
  void shouldSaveEveryAccountLimitAndKeepWhatTheLedgerBookedMeanwhile() {
    api.put(
        "/api/v1/subscriptions/ned",
        Samples.fundHolder(
            """
        "cash": 3000, "reserve": 2000, "yearToDate": {"fees": 40}, "policy": {"publish": "ALWAYS"}"""));
    api.awaitStatus("ned", "OPTIMAL");
    open("investors/ned/what-if");
    browser.choose("limits.only", "Sell");
    browser.enter("limits.minCash", "0.5");
    browser.enter("limits.noBuy", "HOME, HOME.B");
    browser.enter("limits.noSell", "<b>BOND</b>");
    browser.enter("tolerance.weight", "2");
    browser.enter("tolerance.return", "0.1");
    addLimitsOn("HOME.B");
    browser.enter("limits.assets.HOME.B.max", "29");
    unfold("Yearly budgets");
    browser.enter("limits.perYear.fees", "200");
    browser.enter("limits.perYear.taxes", "300");
    browser.enter("limits.perYear.turnover", "50000");
    browser.button("Save…");
    api.post(
        "/api/v1/activity",
        """
        {"activityId": "1", "investorId": "ned", "type": "FILL", "symbol": "HOME", "side": "SELL",
         "shares": 1, "price": 100, "fee": 10}""");
    api.post(
        "/api/v1/activity",
        """
        {"activityId": "2", "investorId": "ned", "type": "CASH", "amount": -500}""");
    browser.driver.executeScript(RECORD_PUTS);

    JsonNode saved = save("ned", terms -> terms.has("tolerance"));

    assertThat(
            Api.parse((String) browser.driver.executeScript("return window.lastPut")).fieldNames())
        .toIterable()
        .contains("limits")
        .doesNotContain("cash", "reserve", "yearToDate");
    assertThat(saved.get("limits"))
        .isEqualTo(
            Api.parse(
                """
        {"minCash": 0.005, "noBuy": ["HOME", "HOME.B"], "noSell": ["<b>BOND</b>"], "only": "SELL",
         "assets": {"HOME.B": {"min": 0, "max": 0.29}}, "perYear": {"fees": 200, "taxes": 300, "turnover": 50000}}"""));
    assertThat(saved.get("tolerance"))
        .isEqualTo(Api.parse("{\"weight\": 0.02, \"return\": 0.001}"));
    browser.awaitText("[aria-label=Capital]", "reserve 1,500.00");
    browser.awaitText("[aria-label='Budgets used']", "50.00 of 200.00", "100.00 of 50,000.00");
    browser.awaitText("[aria-label=Tolerated]", "HOME.B, at most\n29.71% for 29.00%");
    browser.photograph("account-limits");
  }

  @Test
  void shouldSaveTheReserveAndTheYearAsTypedEvenBesideAWithdrawal() {
    api.put(
        "/api/v1/subscriptions/ola",
        Samples.fundHolder(
            """
        "cash": 9000, "reserve": 5000, "yearToDate": {"fees": 40, "turnover": 700}"""));
    api.awaitStatus("ola", "OPTIMAL");
    open("investors/ola/what-if");
    browser.enter("cash", "6000");
    browser.button("Save…").click();
    browser.awaitText("dialog", "withdrawal of 3,000.00", "reserve will then be 2,000.00");
    browser.button("Cancel").click();
    browser.enter("reserve", "4500");
    unfold("Yearly budgets");
    browser.enter("yearToDate.fees", "25");
    browser.enter("yearStart", "04-06");
    browser.awaitText("[aria-label='Side by side']", "104,000.00\t101,500.00");

    JsonNode saved = save("ola", terms -> terms.get("cash").asInt() == 6000);

    assertThat(saved.get("reserve").asInt()).isEqualTo(4500);
    assertThat(saved.get("yearStart").asText()).isEqualTo("04-06");
    assertThat(saved.get("yearToDate"))
        .isEqualTo(
            Api.parse(
                """
        {"fees": 25, "taxes": 0, "turnover": 700}"""));

    open("investors/ola/what-if");
    browser.enter("reserve", Keys.DELETE.toString());
    save("ola", terms -> terms.path("reserve").asInt() == 0);
  }

  @Test
  void shouldShowSoldLotsAndLocalPricesAndKeepTheTaxTermsThroughASave() {
    Samples.openAbroad(api);
    api.put("/api/v1/subscriptions/tess", Samples.taxable(Samples.TAXABLE_ACCOUNT)).expect(202);
    api.awaitStatus("tess", "OPTIMAL");
    JsonNode before =
        api.await("/api/v1/subscriptions/tess", reply -> reply.status() == 200).json();

    open("investors/tess");
    browser.awaitText(
        "[aria-label='Tax lots sold']",
        "LOCAL\t<i>gift</i>\t2020-01-02\tLong\t100\t400.00",
        "gains tax 40.00");
    browser.awaitText("[aria-label='Local prices']", "EURO\t16.00\t20.00");
    browser.awaitText(
        "[aria-label='Budgets used']", "-50.00 of 900.00, and these trades add 400.00");
    browser.awaitText(".notice", "PRIVATE");
    browser.photograph("tax-lots");

    open("investors/tess/what-if");
    browser.enter("limits.perYear.realisedGain", "800");
    browser.awaitText("[aria-label='Side by side']", "Gains tax\t40.00\t40.00");
    unfold("Limits on single assets");
    assertThat(browser.texts("select[name=asset] option")).containsExactly("LOCAL", "EURO");
    browser.driver.executeScript(RECORD_PUTS);
    JsonNode saved = save("tess", terms -> terms.at("/limits/perYear/realisedGain").asInt() == 800);

    assertThat((String) browser.driver.executeScript("return window.lastPut"))
        .doesNotContain("lossSales", "taxLots");
    for (String field : List.of("holdings", "gainsTax", "lossSales", "unlisted", "yearToDate")) {
      assertThat(saved.get(field)).as(field).isNotNull().isEqualTo(before.get(field));
    }
  }

  @Test
  void shouldApproveTheAllocationShownAndKeepItsOrdersIdsAndReasonsAsText() throws IOException {
    String investor = "<u>una&co";
    String page = "investors/" + Api.escape(investor);
    subscribeApproving(investor);
    api.post("/api/v1/markets/funds/pause", "{\"reason\": \"" + MARKUP + "\"}");
    open(page);
    browser.awaitText(ORDERS, "No order has gone out yet.", "The market is paused");
    browser.click(browser.button("Approve allocation"));
    browser.awaitText(ORDERS + " [role=alert]", "refused", "paused", MARKUP);
    assertThat(browser.texts("main img")).isEmpty();

    api.post("/api/v1/markets/funds/resume", "");
    open(page);
    browser.click(browser.button("Approve allocation"));
    browser.awaitText(ORDERS, "3 orders went out", "Buy\t<b>BOND</b>\t0 of ", "Open");
    JsonNode order =
        api.get("/api/v1/orders?investorId=" + Api.escape(investor)).json().at("/items/0");
    api.post(
            "/api/v1/activity",
            """
            {"activityId": "end", "investorId": "%s", "type": "ORDER_END", "orderId": %s,
             "filledShares": 0, "reason": "%s"}"""
                .formatted(investor, order.get("orderId"), MARKUP))
        .expect(202);

    browser.awaitText(ORDERS, "Ended\t" + MARKUP, order.get("orderId").asText());
    assertThat(browser.texts("main img, main u, main td b b")).isEmpty();
    assertThat(browser.texts(ORDERS + " button")).containsExactly("Download");
    browser.click(browser.find(ORDERS + " td button"));
    Path problem = downloads.resolve("problem-_u_una&co-" + order.get("sequence") + ".json");
    Api.patiently().until(() -> Files.exists(problem) && Files.size(problem) > 0);
    assertThat(Api.parse(Files.readString(problem)).at("/subscription/investorId").asText())
        .isEqualTo(investor);
    browser.photograph("orders");
  }

  @Test
  void shouldKeepTheOrdersPolicyThroughASaveAndApproveWhileTheRecordIsDown() {
    subscribeApproving("vic");
    open("investors/vic/what-if");
    browser.enter("limits.maxWeight", "50");
    failTheRecord();

    JsonNode saved = save("vic", terms -> terms.at("/limits/maxWeight").isNumber());

    assertThat(saved.at("/policy/orders").asText()).isEqualTo("APPROVE");
    browser.awaitText(ORDERS, "The record cannot be read. The database is down.");
    browser.awaitText("[aria-label='Rules that bind']", "Largest weight");
    browser.click(browser.button("Approve allocation"));
    browser.awaitText(ORDERS, "3 orders went out");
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

  @Test
  void shouldTryEveryRemedyForTheAccountLimits() {
    api.put(
        "/api/v1/subscriptions/pia",
        Samples.fundHolder(
            """
        "cash": 0, "limits": {"assets": {"HOME.B": {"max": 0.2}}, "perYear": {"turnover": 1000}}"""));
    api.put(
        "/api/v1/subscriptions/quin",
        Samples.fundHolder(
            """
        "cash": 0, "reserve": 5000, "limits": {"only": "BUY"}"""));
    api.put(
        "/api/v1/subscriptions/rex",
        Samples.fundHolder(
            """
        "cash": 0, "limits": {"minCash": 0.2, "noSell": ["HOME", "HOME.B"]}"""));
    Map<String, List<String>> expected =
        Map.of(
            "pia", List.of("limits.assets.HOME.B.max", "limits.perYear.turnover"),
            "quin", List.of("reserve", "limits.only"),
            "rex", List.of("limits.minCash", "limits.noSell"));
    expected.forEach(
        (id, parameters) -> {
          List<String> offered =
              api.await(
                      "/api/v1/allocations/" + id,
                      reply -> reply.json().findValuesAsText("parameter").containsAll(parameters))
                  .json()
                  .findValuesAsText("parameter");
          for (String parameter : parameters) {
            open("investors/" + id);
            browser
                .find(".remedies li:nth-child(%d) button".formatted(offered.indexOf(parameter) + 1))
                .click();

            browser.awaitText("[aria-label='Side by side']", "Infeasible\tOptimal");
            browser.find("[name='" + parameter + "'][data-changed]");
          }
        });
  }

  private static void unfold(String section) {
    browser.click(browser.find("details:has([aria-label='" + section + "']) summary"));
  }

  private static void addLimitsOn(String symbol) {
    unfold("Limits on single assets");
    browser.choose("asset", symbol);
    browser.click(browser.button("Add limits"));
  }

  /** Saves the what-if, and returns the subscription once it shows the change. */
  private static JsonNode save(String investorId, Predicate<JsonNode> changed) {
    browser.button("Save…").click();
    browser.button("Save and rebalance").click();
    browser.find("[aria-label=Capital]");
    return api.await("/api/v1/subscriptions/" + investorId, reply -> changed.test(reply.json()))
        .json();
  }

  @Test
  void shouldFitAPhoneInBothThemes() {
    Samples.subscribe(api, "jo-with-a-name-that-is-far-too-long-for-a-small-screen", 100_000);
    browser.resize(360, 1400);
    String investor = "investors/jo-with-a-name-that-is-far-too-long-for-a-small-screen";
    for (var page : Map.of(investor, ".weights", investor + "/what-if", ".frontier").entrySet()) {
      open(page.getKey());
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
}
