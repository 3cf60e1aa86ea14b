package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.model.Limits;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

abstract class WhatIfPageCases extends DashboardCase {
  private static final String SIDE_BY_SIDE = "[aria-label='Side by side']";

  private static final String RECORD_PUTS =
      """
      const send = fetch;
      window.fetch = (url, options) => {
        if (options.method === 'PUT') window.lastPut = options.body;
        return send(url, options);
      };""";

  @Test
  void shouldChangeNothingUntilAWhatIfIsSavedAndConfirmed() {
    Samples.subscribe(api, "hal", 100_000);
    open("accounts/hal/what-if");
    browser.enter("limits.maxWeight", "500");
    browser.find("input[name='limits.maxWeight'][aria-invalid]");
    browser.enter("limits.maxWeight", "45");
    browser.enter("deposit", "20000");
    addLimits("Group limits", "groups", "Tech.hw");
    browser.enter("limits.groups.Tech.hw.min", "20");
    browser.awaitText(SIDE_BY_SIDE, "HK$100,000.00\tHK$120,000.00");
    browser.find(".frontier circle");
    browser.photograph("what-if");

    browser.button("Save…").click();
    browser.awaitText("dialog", "deposit of HK$20,000.00", "Largest weight");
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
    open("accounts/kim/what-if");
    addLimits("Limits on single assets", "assets", "PORT");
    addLimits("Group limits", "groups", "Transport");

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
              "Give %s a $ref in subscription.yaml that UNITS in terms/fields.js knows, or fields of its own"
                  + " in terms/form.js",
              limit.getName())
          .isNotEmpty();
    }
  }

  @Test
  void shouldExplainAndOfferARemedyWhenTheRulesConflict() {
    api.put("/api/v1/subscriptions/ivy", Samples.subscription(100_000, 0.5));
    String message = api.awaitStatus("ivy", "INFEASIBLE").at("/diagnosis/message");
    open("accounts/ivy");
    assertThat(message).contains(" (targetReturn)");
    browser.awaitText(
        ".notice", message.replace(" (targetReturn)", ""), "Set Target return to 13.");
    browser.photograph("infeasible");

    browser.button("Try it").click();

    browser.awaitText(SIDE_BY_SIDE, "Rules conflict\tOptimised");
  }

  @Test
  void shouldSwitchTheObjectiveOnAndOffWithItsOwnGapAndOptionalCaps() {
    Samples.subscribe(api, "max", 100_000);
    open("accounts/max/what-if");
    browser.find("input[name=objective]").click();
    browser.enter("feeCap", Keys.DELETE.toString());
    browser.find("input[name='objective.riskAversion'][aria-invalid]");
    browser.enter("objective.riskAversion", "2");
    browser.enter("objective.returnWeight", "0.5");
    browser.enter("objective.feeWeight", "4");
    browser.enter("objective.taxWeight", "3");
    browser.enter("objective.minBenefit", "0.05");
    unfold("Precision");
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

    open("accounts/max/what-if");
    browser.find("input[name=objective]").click();
    unfold("Precision");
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
    open("accounts/ned/what-if");
    browser.choose("limits.only", "Sell");
    browser.enter("limits.minCash", "0.5");
    browser.enter("limits.noBuy", "HOME, HOME.B");
    browser.enter("limits.noSell", "<b>BOND</b>");
    unfold("Tolerance");
    browser.enter("tolerance.weight", "2");
    browser.enter("tolerance.return", "0.1");
    addLimits("Limits on single assets", "assets", "HOME.B");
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
    browser.awaitText("[aria-label=Value]", "reserve 1,500.00");
    browser.awaitText("[aria-label='Budgets used']", "50.00 of 200.00", "100.00 of 50,000.00");
    browser.photograph("account-limits");
    open("accounts/ned/rules");
    browser.awaitText("[aria-label=Tolerated]", "HOME.B, at most\n29.71% for 29.00%");
    browser.photograph("account-rules");
  }

  @Test
  void shouldSaveTheReserveAndTheYearAsTypedEvenBesideAWithdrawal() {
    api.put(
        "/api/v1/subscriptions/ola",
        Samples.fundHolder(
            """
        "cash": 9000, "reserve": 5000, "yearToDate": {"fees": 40, "turnover": 700}"""));
    api.awaitStatus("ola", "OPTIMAL");
    open("accounts/ola/what-if");
    browser.enter("deposit", "-3000");
    browser.button("Save…").click();
    browser.awaitText("dialog", "withdrawal of 3,000.00", "reserve will then be 2,000.00");
    browser.button("Cancel").click();
    browser.enter("reserve", "4500");
    unfold("Yearly budgets");
    browser.enter("yearToDate.fees", "25");
    browser.enter("yearStart", "04-06");
    browser.awaitText(SIDE_BY_SIDE, "104,000.00\t101,500.00");

    JsonNode saved = save("ola", terms -> terms.get("cash").asInt() == 6000);

    assertThat(saved.get("reserve").asInt()).isEqualTo(4500);
    assertThat(saved.get("yearStart").asText()).isEqualTo("04-06");
    assertThat(saved.get("yearToDate"))
        .isEqualTo(
            Api.parse(
                """
        {"fees": 25, "taxes": 0, "turnover": 700}"""));

    open("accounts/ola/what-if");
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

    open("accounts/tess");
    browser.awaitText("[aria-label=Holdings]", "$20.00\n16.00 EUR", "PRIVATE Unlisted");
    browser.awaitText(
        "[aria-label='Budgets used']", "-$50.00 of $900.00, and these trades add $400.00");
    browser.awaitText(".notice", "PRIVATE");
    open("accounts/tess/lots");
    browser.awaitText(
        "[aria-label='Open lots']",
        "LOCAL\t<i>gift</i>\t2020-01-02\tLong\t100\t$600.00\t$1,000.00\t+$400.00");
    browser.awaitText("[aria-label=Long-term]", "+$400.00");
    browser.awaitText(
        "[aria-label='Lots that the trades sell']",
        "LOCAL\t<i>gift</i>\t2020-01-02\tLong\t100\t+$400.00",
        "gains tax $40.00");
    browser.photograph("tax-lots");

    open("accounts/tess/what-if");
    browser.enter("limits.perYear.realisedGain", "800");
    browser.awaitText(SIDE_BY_SIDE, "Gains tax\t$40.00\t$40.00");
    Api.patiently()
        .untilAsserted(
            () ->
                assertThat(
                        browser.driver.executeScript(
                            "return [...document.querySelector('[name=assets]').list.options].map((option) => option.value)"))
                    .isEqualTo(List.of("LOCAL", "EURO")));
    browser.driver.executeScript(RECORD_PUTS);
    JsonNode saved = save("tess", terms -> terms.at("/limits/perYear/realisedGain").asInt() == 800);

    assertThat((String) browser.driver.executeScript("return window.lastPut"))
        .doesNotContain("lossSales", "taxLots");
    for (String field : List.of("holdings", "gainsTax", "lossSales", "unlisted", "yearToDate")) {
      assertThat(saved.get(field)).as(field).isNotNull().isEqualTo(before.get(field));
    }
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
            open("accounts/" + id);
            browser
                .find(".remedies li:nth-child(%d) button".formatted(offered.indexOf(parameter) + 1))
                .click();

            browser.awaitText(SIDE_BY_SIDE, "Rules conflict\tOptimised");
            browser.find("[name='" + parameter + "'][data-changed]");
          }
        });
  }

  @Test
  void shouldKeepAFollowerOnItsModelAndSendOnlyItsOwnTerms() {
    String model =
        """
        {"weights": {"HOME": %s, "HOME.B": 0.3}, "terms": {"objective": {"riskAversion": 2, "feeWeight": 3},
         "fees": [{"perOrder": 5}], "limits": {"maxWeight": 0.65, "noSell": ["HOME"]}}}""";
    api.put("/api/v1/models/what-if-a", model.formatted(0.6)).expect(202);
    api.put("/api/v1/models/what-if-b", model.formatted(0.2)).expect(202);
    api.put(
        "/api/v1/subscriptions/fay",
        """
        {"marketId": "funds", "modelId": "what-if-a", "cash": 100000, "limits": {"minCash": 0.01}}""");
    api.awaitStatus("fay", "OPTIMAL");
    open("accounts/fay/what-if");
    browser.find("label:has(.inherited) [name='limits.maxWeight'][placeholder='65']");
    browser.enter("limits.maxWeight", "50");
    browser.enter("objective.riskAversion", "4");
    browser.awaitText("[aria-label='Weights after the trades']", "HOME\t60.0%\t50.0%");
    browser.photograph("what-if-follower");
    browser.driver.executeScript(RECORD_PUTS);

    save("fay", terms -> terms.has("objective"));

    assertThat(Api.parse((String) browser.driver.executeScript("return window.lastPut")))
        .isEqualTo(
            Api.parse(
                """
        {"investorId": "fay", "marketId": "funds", "modelId": "what-if-a",
         "objective": {"riskAversion": 4, "feeWeight": 3}, "limits": {"minCash": 0.01, "maxWeight": 0.5}}"""));
    open("accounts/fay/rules");
    browser.awaitText(
        "[aria-label='Terms in force']", "Largest weight\t50.00%\tOwn", "Never sell\tHOME\tModel");

    open("accounts/fay/what-if");
    browser.choose("modelId", "what-if-b");
    browser.find("[name='own.objective']").click();
    browser.enter("limits.maxWeight", Keys.DELETE.toString());
    browser.find("[name='limits.maxWeight'][placeholder='65']");
    JsonNode moved = save("fay", terms -> terms.get("modelId").asText().equals("what-if-b"));

    assertThat(moved.has("objective")).isFalse();
    assertThat(moved.get("limits")).isEqualTo(Api.parse("{\"minCash\": 0.01}"));
    browser.awaitText("[aria-label=Holdings]", "0.0%\t20.0%");
  }

  @Test
  void shouldGiveUpAnOwnBenchmarkForAModelAndKeepTheModelsTermsOnLeavingIt() {
    api.put(
        "/api/v1/models/what-if-c",
        """
        {"weights": {"HOME": 1}, "terms": {"limits": {"maxWeight": 0.9}, "policy": {"driftBand": 0.01}}}""");
    api.await("/api/v1/models/what-if-c", reply -> reply.status() == 200);
    api.put("/api/v1/subscriptions/gwen", Samples.fundHolder("\"cash\": 0")).expect(202);
    open("accounts/gwen/what-if");
    browser.choose("modelId", "what-if-c");
    browser.click(browser.button("Solve"));

    JsonNode following = save("gwen", terms -> terms.has("modelId"));
    open("accounts/gwen/what-if");
    browser.choose("modelId", "No model");
    browser.click(browser.button("Solve"));
    JsonNode alone = save("gwen", terms -> !terms.has("modelId"));

    assertThat(following.fieldNames()).toIterable().doesNotContain("benchmark", "policy", "solver");
    assertThat(following.at("/fees/0/perOrder").asInt()).isEqualTo(5);
    assertThat(alone.at("/policy/driftBand").asDouble()).isEqualTo(0.01);
    assertThat(alone.get("benchmark")).isEqualTo(Api.parse("{\"HOME\": 1}"));
    assertThat(alone.at("/limits/maxWeight").asDouble()).isEqualTo(0.9);
  }

  private static void unfold(String section) {
    browser.click(browser.find("details:has([aria-label='" + section + "']) summary"));
  }

  private static void addLimits(String section, String kind, String name) {
    unfold(section);
    browser.enter(kind, name);
  }

  /** Saves the what-if, and returns the subscription once it shows the change. */
  private static JsonNode save(String investorId, Predicate<JsonNode> changed) {
    browser.button("Save…").click();
    browser.button("Save and rebalance").click();
    browser.find("[aria-label=Value]");
    return api.await("/api/v1/subscriptions/" + investorId, reply -> changed.test(reply.json()))
        .json();
  }
}
