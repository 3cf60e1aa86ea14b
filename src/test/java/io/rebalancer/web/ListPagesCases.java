package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The lists of accounts, on Accounts and Operations. */
abstract class ListPagesCases extends DashboardCase {
  private static final String NAMES = "main td:first-child";

  @Test
  void shouldSearchSortPageAndOpenAnAccountByKeyboard() {
    for (int i = 10; i < 65; i++) {
      api.put(
          "/api/v1/subscriptions/fund-" + i, Samples.fundHolder("\"cash\": " + 1000 * (100 - i)));
    }
    open("accounts");
    browser.enter("search", "FUND-");
    browser.awaitText(".pager", "1–50 of 55");
    // 90,000 of cash leaves HOME at 60 of 190, against its target of 60%.
    browser.awaitText("tbody tr:first-child", "fund-10\t–\tfunds\t190,000\t90,000\t28.4 pp");
    browser.awaitText("tbody tr:first-child", "Trades proposed");
    browser.photograph("accounts");

    browser.button("Next").sendKeys(Keys.ENTER);
    browser.awaitText(".pager", "51–55 of 55");
    browser.button("Account").sendKeys(Keys.ENTER);
    Api.patiently()
        .untilAsserted(
            () -> assertThat(browser.texts(NAMES)).hasSize(50).startsWith("fund-64", "fund-63"));
    new Actions(browser.driver).sendKeys(Keys.TAB.toString().repeat(8), Keys.ENTER).perform();

    browser.awaitText("h1", "fund-64");
    browser.awaitText("main", "136,000");
    browser.awaitText(".heading .badge", "Trades proposed");
    browser.driver.navigate().back();
    browser.awaitText("tbody tr:first-child", "fund-64");
    assertThat(browser.find("[name=search]").getDomProperty("value")).isEqualTo("FUND-");

    go("operations?search=fund-&sort=capital&order=descending");
    browser.awaitText(".pager", "1–25 of 55");
    // A market without a risk model or expected returns has neither figure.
    browser.awaitText("tbody tr:first-child", "fund-10", "190,000\t–\t–");
    assertThat(browser.texts("th")).contains("Risk").doesNotContain("Volatility");
  }

  @Test
  void shouldNeverShowAnOlderSearchOverANewerOne() {
    Samples.subscribe(api, "race-slow", 70_000);
    Samples.subscribe(api, "race-quick", 70_000);
    open("accounts?search=race-");
    browser.awaitText(NAMES, "race-slow", "race-quick");
    browser.driver.executeScript(
        """
        const send = fetch;
        window.fetch = async (url, options) => {
          if (!url.includes('race-slow')) return send(url, options);
          const body = await (await send(url, {headers: options.headers})).json();
          await new Promise((resolve) => (window.release = resolve));
          return {ok: true, json: () => body};
        };""");

    browser.enter("search", "race-slow");
    Api.patiently()
        .until(
            () -> browser.driver.executeScript("return 'release' in window"), Boolean.TRUE::equals);
    browser.enter("search", "race-quick");
    browser.awaitText(".pager", "1–1 of 1");
    browser.driver.executeAsyncScript("release(); setTimeout(arguments[0], 50)");

    assertThat(browser.texts(NAMES)).containsExactly("race-quick");
  }

  @Test
  void shouldKeepTheFocusOnARowThatARefreshMoves() {
    Samples.subscribe(api, "move-a", 10_000);
    Samples.subscribe(api, "move-b", 20_000);
    Samples.subscribe(api, "move-c", 30_000);
    open("accounts?search=move-&sort=value");
    browser.awaitText("main", "move-a", "move-b", "move-c");
    browser.find("td a").sendKeys(Keys.SHIFT);

    Samples.subscribe(api, "move-a", 40_000);

    browser.awaitText("tbody tr:last-child", "move-a");
    assertThat(browser.focused()).isEqualTo("move-a");
  }

  @Test
  void shouldKeepNamesAsText() {
    Samples.subscribe(api, MARKUP, 70_000);
    api.post("/api/v1/activity", Samples.fill(MARKUP).replace("BUY", "SELL"));

    open("operations?search=onerror");
    browser.awaitText(NAMES, MARKUP);
    browser.awaitText("[aria-label=Allocations]", "Volatility ");
    browser.awaitText("[aria-label='Recent rejections']", MARKUP, "PORT");
    assertThat(browser.texts("main img")).isEmpty();
    browser.photograph("operations");

    go("accounts?search=onerror");
    browser.awaitText("[aria-label=Accounts]", MARKUP);
    browser.find("#find").sendKeys("onerror");
    browser.awaitText("#matches", MARKUP);
    assertThat(browser.texts("main img, #matches img")).isEmpty();
  }

  @Test
  void shouldSayWhatIsWrongWithAnAddress() {
    open("accounts?stage=SLEEPY");
    browser.awaitText("[role=alert]", "could not be loaded", "SLEEPY");

    go("markets/%E0");
    browser.awaitText("main", "No such market");
    go("nowhere");
    browser.awaitText("h1", "No such page");
  }
}
