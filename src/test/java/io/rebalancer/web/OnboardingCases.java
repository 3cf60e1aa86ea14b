package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.web.http.Json;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** From a market and a broker's file to filled orders, through the pages, with no JSON typed. */
abstract class OnboardingCases extends DashboardCase {
  private static final String ACCOUNT = "Müller-1";

  @Test
  void shouldGoFromABrokersFileToAFilledDecisionInTheTimeline() throws IOException {
    api.put(
        "/api/v1/markets/first",
        """
        {"currency": "USD", "assets": [{"symbol": "OAK"}, {"symbol": "ELM.B"}]}""");
    api.post("/api/v1/prices", "{\"prices\": {\"OAK\": 100, \"ELM.B\": 50}}");
    api.await("/api/v1/markets/first/prices", reply -> reply.at("/items/0/state").equals("GOOD"));

    createModel();
    importFile();
    approve();
    List<JsonNode> orders =
        Api.patiently().until(OnboardingCases::ordersOnTheTopic, found -> !found.isEmpty());
    assertThat(orders)
        .extracting(
            order ->
                order.get("side").asText()
                    + " "
                    + order.get("symbol").asText()
                    + " "
                    + order.get("shares").asInt())
        .containsExactly("SELL ELM.B 100", "BUY OAK 60");
    orders.forEach(OnboardingCases::fill);

    open("accounts/" + Api.escape(ACCOUNT) + "/activity");
    browser.awaitText(
        ".timeline .decision", "2 orders, 2 filled", "Approved by token", "OAK", "ELM.B");
    browser.photograph("onboarding-timeline");
    JsonNode account = api.get("/api/v1/subscriptions/" + Api.escape(ACCOUNT)).json();
    assertThat(account.get("cash").asDouble()).isZero();
    assertThat(account.get("holdings").findValues("shares"))
        .extracting(JsonNode::asInt)
        .containsExactlyInAnyOrder(80, 60);
  }

  private static void createModel() {
    open("models");
    browser.find("a[href='#/models?new=1']").click();
    browser.find("[name=modelId]").sendKeys("sixty-forty");
    browser.find("[aria-label=Symbol]").sendKeys("OAK", Keys.TAB, "60", Keys.ENTER);
    browser.find("tr:nth-child(2) [aria-label=Symbol]").sendKeys("ELM.B", Keys.TAB, "40");
    browser.awaitText(".sum", "100.00% allocated");
    browser.button("Review and save").click();
    browser.awaitText("dialog", "nothing would trade", "On approval");
    browser.button("Save").click();
    browser.awaitText("h1", "sixty-forty");
  }

  /** The file is in a Windows encoding, has another name for a share, and gives no cash. */
  private static void importFile() throws IOException {
    String file = "Account,Symbol,Quantity,Cost/Share\n" + ACCOUNT + ",ELM/B,180,45.50\n";
    browser.find("nav a[href='#/import']").click();
    browser.choose("marketId", "first");
    browser.upload(
        "files",
        Files.writeString(downloads.resolve("first.csv"), file, Charset.forName("windows-1252")));
    browser.awaitText(".account-detail", ACCOUNT, "no cash", "needs a model", "lacks ELM/B");
    browser.photograph("import-open");
    browser.choose("modelId", "sixty-forty");
    browser.find("[aria-label='Map ELM/B']").sendKeys("ELM.B", Keys.TAB);
    browser.find("[aria-label='Cash of " + ACCOUNT + "']").sendKeys("1000", Keys.TAB);
    browser.click(browser.button("Import 1 account…"));
    browser.awaitText("dialog", "New accounts", "Trades will wait for approval");
    api.get("/api/v1/subscriptions/" + Api.escape(ACCOUNT)).expect(404);
    browser.find("dialog [type=submit]").click();
    browser.awaitText(".summary", "The books accepted 1 of 1 account");
  }

  private static void approve() {
    browser.find(".summary a[href='#/orders']").click();
    browser.click(browser.find("[aria-label='Approve " + ACCOUNT + "']"));
    browser.button("Send 2 orders").click();
    browser.awaitText(".outcome", "2 orders went out");
  }

  private static List<JsonNode> ordersOnTheTopic() {
    return Samples.records(service, service.topics().orders()).stream()
        .map(record -> Json.read(record.value(), JsonNode.class))
        .filter(order -> order.get("investorId").asText().equals(ACCOUNT))
        .toList();
  }

  /** Reports on the activity topic, as a broker's connector would. */
  private static void fill(JsonNode order) {
    ObjectNode fill =
        ((ObjectNode) order.deepCopy()).retain("investorId", "orderId", "symbol", "side", "shares");
    fill.put("type", "FILL").put("activityId", "fill-" + order.get("orderId").asText());
    fill.set("price", order.get("referencePrice"));
    service.producer().send(service.topics().activity(), ACCOUNT, Json.write(fill)).join();
  }
}
