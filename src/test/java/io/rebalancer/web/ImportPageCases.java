package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** What can go wrong in an import. {@link OnboardingCases} has one that goes right. */
abstract class ImportPageCases extends DashboardCase {
  private static final String HEADER = "Account,Symbol,Quantity,Cost/Share,Market Value\n";

  private static void choose(String name, String content) throws IOException {
    open("import");
    browser.choose("marketId", "funds");
    browser.upload("files", Files.writeString(downloads.resolve(name), content));
  }

  @Test
  void shouldNameARefusedRowAndReadTheRestOnceItIsLeftOut() throws IOException {
    choose("short.csv", HEADER + "S-1,HOME,10,90,1000\nS-1,HOME.B,-5,50,-250\nS-1,Cash,,,20\n");
    browser.awaitText(
        "section[aria-label=Refused]", "short.csv", "short position", "Rows to leave out");
    assertThat(browser.texts("section[aria-label=Accounts]")).isEmpty();
    browser.photograph("import-refused");

    browser.find("summary").click();
    browser.find("[name=leaveOut]").sendKeys("HOME.B", Keys.TAB);
    browser.awaitText("section[aria-label=Accounts]", "S-1", "New");

    browser.driver.executeScript(
        """
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(12_000_001)], 'large.csv'));
        document.querySelector('.drop').dispatchEvent(new DragEvent('drop', {dataTransfer}));""");
    browser.awaitText("[role=alert]", "large.csv", "above 12 MB");
  }

  @Test
  void shouldTellAcceptedAccountsFromRejectedChangedAndUnconfirmedOnes() throws IOException {
    StringBuilder file = new StringBuilder(HEADER);
    for (String id : new String[] {"I-good", "I-lost", "I-moved", "I-rejected"}) {
      new Api(service.url(), "Authorization", "Bearer " + TOKEN, "Idempotency-Key", "used")
          .put("/api/v1/subscriptions/" + id, Samples.fundHolder("\"cash\": 10"));
      api.await("/api/v1/subscriptions/" + id, reply -> reply.status() == 200);
      file.append(
          "%1$s,HOME,610,100,61000\n%1$s,HOME.B,600,50,30000\n%1$s,Cash,,,75\n".formatted(id));
    }
    choose("four.csv", file.toString());
    browser.awaitText("section[aria-label=Accounts]", "Differs", "No date", "Import 0 accounts");
    browser.awaitText("[aria-label=Holdings]", "610", "<b>BOND</b>");
    browser.find("th [type=checkbox]").click();
    browser.photograph("import-differences");
    api.post(
        "/api/v1/activity",
        """
        {"activityId": "late", "investorId": "I-moved", "type": "CASH", "amount": 5}""");
    api.await("/api/v1/subscriptions/I-moved", reply -> reply.json().get("cash").asInt() == 15);
    // The books reject a key that was used before. One answer is lost after the write has arrived.
    browser.driver.executeScript(
        """
        const send = fetch;
        window.keys = [];
        window.fetch = async (url, options) => {
          if (url.endsWith('I-rejected')) options.headers['Idempotency-Key'] = 'used';
          const answer = await send(url, options);
          if (url.endsWith('I-lost') && window.keys.push(options.headers['Idempotency-Key']) === 1) throw new Error();
          return answer;
        };""");

    browser.click(browser.button("Import 4 accounts…"));
    browser.find("dialog [type=submit]").click();

    browser.awaitText(".summary", "The books accepted 1 of 4 accounts");
    Api.patiently()
        .untilAsserted(
            () ->
                assertThat(browser.texts("tbody td:nth-child(-n + 2)"))
                    .containsExactly(
                        "I-rejected",
                        "Rejected",
                        "I-moved",
                        "Not sent",
                        "I-lost",
                        "Not confirmed",
                        "I-good",
                        "Accepted"));
    browser.photograph("import-results");
    browser.button("Send 1 again").click();
    browser.awaitText(".summary", "The books accepted 2 of 4 accounts");
    assertThat(
            browser.driver.executeScript(
                "return keys.length === 2 && keys[0] === keys[1] && keys[0] != null"))
        .isEqualTo(true);
    assertThat(api.get("/api/v1/subscriptions/I-moved").json().get("cash").asInt()).isEqualTo(15);
    assertThat(api.get("/api/v1/subscriptions/I-good").json().get("benchmark")).hasSize(3);
  }

  @Test
  void shouldBeForAdminsOnly() {
    signInAs("trader");
    open("import");

    browser.awaitText("main", "needs the role admin");
    assertThat(browser.texts("nav a")).contains("Models").doesNotContain("Import");
  }
}
