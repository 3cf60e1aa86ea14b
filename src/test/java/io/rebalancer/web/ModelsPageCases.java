package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The list of models, and the editor. */
abstract class ModelsPageCases extends DashboardCase {
  /** The form has no field for the solver's node limit. */
  private static final String TERMS =
      """
      {"objective": {"riskAversion": 1}, "fees": [{"perOrder": 5}], "solver": {"nodeLimit": 9000}}""";

  private static void putModel(String id, String weights) {
    api.put("/api/v1/models/" + id, "{%s, \"terms\": %s}".formatted(weights, TERMS)).expect(202);
  }

  private static void follow(String investorId, String modelId) {
    api.put(
        "/api/v1/subscriptions/" + investorId,
        """
        {"marketId": "funds", "modelId": "%s", "cash": 0, "holdings": [{"symbol": "HOME", "shares": 1000}]}"""
            .formatted(modelId));
    api.awaitStatus(investorId, "OPTIMAL");
  }

  private static void setWeight(String name, String percent) {
    browser
        .find("[aria-label='Weight of " + name + "']")
        .sendKeys(Keys.chord(Keys.CONTROL, "a"), percent);
  }

  @Test
  void shouldShowWhatAChangeWouldTradeAndSaveItWithNothingLost() {
    putModel("all-home", "\"weights\": {\"HOME\": 1}");
    follow("at-home", "all-home");
    open("models/all-home");
    browser.awaitText("section[aria-label='Accounts that follow']", "at-home");

    setWeight("HOME", "120");
    browser.button("Review and save").click();
    browser.awaitText("[role=alert]", "The weight of HOME is \"120\"");
    browser.button("Paste from").click();
    browser.find("[name=pasted]").sendKeys("Symbol;Weight\nHOME;49,5%\nHOME.B;49,5%\nCash;1%");
    browser.awaitText("dialog", "2 weights, 99.00% in all", "Left out: Symbol, Cash");
    browser.button("Replace the weights").click();
    browser.awaitText(".sum", "1.00% left in cash");
    browser.find("[name='limits.maxWeight']").sendKeys("80");
    browser.photograph("model-editor");
    browser.find("nav a[href='#/orders']").click();
    browser.awaitText("dialog", "are not saved");
    browser.button("Cancel").click();
    Api.patiently().until(browser.driver::getCurrentUrl, url -> url.endsWith("#/models/all-home"));
    browser.click(browser.button("Edit as JSON"));
    assertThat(browser.find("[name=terms]").getDomProperty("value")).contains("nodeLimit", "0.8");
    browser.click(browser.button("Review and save"));

    browser.awaitText(
        "dialog [aria-label='Would trade']", "1", "of 1 account; 0 without the change");
    browser.awaitText("dialog [aria-label=Cost]", "10.00");
    browser.photograph("model-dry-run");
    assertThat(api.get("/api/v1/models/all-home").json().get("weights")).hasSize(1);
    browser.button("Save").click();
    browser.awaitText(".heading .badge", "Saved");
    JsonNode saved = api.get("/api/v1/models/all-home").json();
    assertThat(saved.get("weights")).isEqualTo(Api.parse("{\"HOME\": 0.495, \"HOME.B\": 0.495}"));
    assertThat(saved.get("terms"))
        .isEqualTo(Api.parse(TERMS.replaceFirst("\\{", "{\"limits\": {\"maxWeight\": 0.8}, ")));
  }

  @Test
  void shouldWarnOfAnotherSaveAndSayWhoWouldWaitAfterADeletion() {
    putModel("part", "\"weights\": {\"HOME\": 1}");
    putModel("whole", "\"models\": {\"part\": 0.5}, \"weights\": {\"<b>BOND</b>\": 0.5}");
    follow("blended", "whole");
    open("models/whole");
    setWeight("part", "40");
    browser.awaitText(
        "table[aria-label='Resulting weights']",
        "HOME\t40.00%",
        "<b>BOND</b>\t50.00%",
        "Cash\t10.00%");
    putModel("whole", "\"models\": {\"part\": 0.9}");
    browser.button("Review and save").click();
    browser.awaitText(
        "dialog", "Someone else has saved this model", "90.00%", "Replace their version");
    browser.button("Cancel").click();

    open("models/part");
    browser.button("Delete…").click();
    browser.awaitText("dialog", "1 account would wait", "blended", "a part of whole");
    browser.find("dialog [type=submit]").click();
    browser.awaitText("table[aria-label=Models]", "model part, a part of whole, is missing");
    browser.photograph("models");
  }

  @Test
  void shouldLetAReaderTryAChangeButNotSaveIt() {
    putModel("tried", "\"weights\": {\"HOME\": 1}");
    signInAs("reader");
    open("models");
    browser.awaitText("main", "tried");
    assertThat(browser.texts("main .button")).isEmpty();

    browser.find("a[href='#/models/tried']").click();
    setWeight("HOME", "50");
    browser.button("Try the change").click();
    browser.awaitText("dialog", "nothing would trade");
    assertThat(browser.texts("button")).contains("Close").doesNotContain("Save", "Delete…");

    go("markets");
    browser.button("Leave").click();
    browser.awaitText("h1", "Markets");
    browser.awaitText("[aria-label=Guards]", "Suspect after a jump of");
  }
}
