package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.cli.Service;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * Tests of the dashboard in a real browser, which {@link DashboardTest} runs. Each starts as an
 * admin in a desktop's window, and fails on any script error. All such tests share one service,
 * with the markets harbour and funds, so each uses ids of its own, and resumes a market that it
 * pauses.
 */
abstract class DashboardCase {
  static final String TOKEN = DashboardRig.TOKEN;
  static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static final String PREPARE_RESTART =
      """
      if ('stopApp' in window || !document.getElementById('app')) return;
      const send = fetch;
      return Promise.all(['lib/preact', 'lib/session', 'main'].map((name) => import(`/dashboard/js/${name}.js`)))
        .then(([{render}, {session}]) => {
          window.stopApp = () => {
            render(null, document.getElementById('app'));
            session.user = null;
            window.fetch = send;
          };
        });""";

  private static final String RESTART =
      """
      stopApp();
      performance.clearResourceTimings();
      history.replaceState(null, '', arguments[0]);
      return import(`/dashboard/js/main.js?${performance.now()}`).then(() => {});""";

  static Browser browser;
  static Service service;
  static Api api;
  static Issuer issuer;
  static Path downloads;

  private static URI site;

  static void use(DashboardRig rig) {
    browser = rig.browser;
    service = rig.service;
    api = rig.api;
    issuer = rig.issuer;
    downloads = rig.directory;
  }

  /** The service whose dashboard {@link #open} shows. */
  URI site() {
    return service.url();
  }

  @BeforeEach
  void signInAsAdmin() {
    site = site();
    browser.resize(1400, 1000);
    useToken(TOKEN);
  }

  @AfterEach
  void requireNoScriptErrors() {
    browser.driver.executeScript(PREPARE_RESTART);
    browser.driver.executeScript("window.stopApp?.()");
    assertThat(browser.errors()).isEmpty();
  }

  /**
   * Starts the dashboard afresh, at an address such as {@code accounts/ada}. To save time, it
   * reuses the modules that the browser has already loaded.
   */
  static void open(String address) {
    if (canRestart()) {
      browser.driver.executeScript(RESTART, "/#/" + address);
    } else {
      browser.open(site, address);
      browser.driver.executeScript(PREPARE_RESTART);
    }
  }

  private static boolean canRestart() {
    return Boolean.TRUE.equals(browser.driver.executeScript("return 'stopApp' in window"));
  }

  /** Goes to another address as a link does. */
  static void go(String address) {
    browser.driver.executeAsyncScript(
        "location.hash = arguments[0]; addEventListener('hashchange', () => setTimeout(arguments[1]), {once: true})",
        "#/" + address);
  }

  /** Takes effect with the next {@link #open}. */
  static void signInAs(String role) {
    useToken(issuer.issue("a-" + role, role));
  }

  private static void useToken(String token) {
    if (!browser.driver.getCurrentUrl().startsWith(site + "/")) {
      browser.driver.get(site + "/dashboard/logo.svg");
    }
    browser.driver.executeScript(
        "sessionStorage.clear(); sessionStorage.setItem('rebalancer.token', arguments[0])", token);
  }

  /** Until the next {@link #open}, the page gets a 503 from each route that reads the record. */
  static void failTheRecord() {
    browser.driver.executeScript(
        """
        const send = fetch;
        window.fetch = async (url, options) => /v1\\/orders|\\/decisions|subscriptions\\/.*\\/activity/.test(url)
          ? new Response('{"detail": "The database is down."}', {status: 503})
          : send(url, options);""");
  }
}
