package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import io.rebalancer.cli.Service;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard of a service that has an OIDC issuer and no API token. */
abstract class SignInCases extends DashboardCase {
  private static final String WHAT_IF = "investors/ada/what-if";
  private static final String SIGN_IN = "Sign in with";

  @TempDir static Path directory;
  private static Service withoutToken;

  @Override
  URI site() {
    if (withoutToken == null) {
      withoutToken =
          Samples.start(
              directory.resolve("data"),
              Map.of("api.oidc.issuer", issuer.url(), "api.oidc.audience", Issuer.AUDIENCE));
      Api admin =
          new Api(withoutToken.url(), "Authorization", "Bearer " + issuer.issue("root", "admin"));
      Samples.openMarket(admin);
      Samples.subscribe(admin, "ada", 100_000);
    }
    return withoutToken.url();
  }

  @BeforeEach
  void openSignedOut() {
    browser.driver.executeScript("sessionStorage.clear()");
    open(WHAT_IF);
  }

  @AfterAll
  static void stop() {
    if (withoutToken != null) {
      withoutToken.close();
    }
  }

  @Test
  void shouldReturnToThePageThatWasAskedForAndSignOutAtTheIssuer() {
    browser.button(SIGN_IN);
    assertThat(browser.texts("main input")).isEmpty();
    browser.photograph("sign-in-issuer");

    signIn("{\"roles\": [\"admin\"], \"preferred_username\": \"<b>Grace</b>\"}");

    browser.awaitText("#user", "admin · <b>Grace</b> (u-1)");
    browser.awaitText(".actions", "Solve", "Save");
    assertThat(browser.driver.getCurrentUrl()).isEqualTo(withoutToken.url() + "/#/" + WHAT_IF);
    browser.photograph("signed-in");

    browser.button("Sign out").click();

    Api.patiently().until(browser.driver::getCurrentUrl, (withoutToken.url() + "/")::equals);
    browser.button(SIGN_IN);
    assertThat(browser.driver.executeScript("return sessionStorage.length")).isEqualTo(0L);
  }

  @Test
  void shouldLetATraderTryTermsButNotSaveThem() {
    signIn("{\"roles\": \"trader\"}");

    browser.awaitText(".actions", "Solve");
    assertThat(browser.texts(".actions button")).containsExactly("Solve", "Reset");
  }

  @Test
  void shouldTellAUserWhoHasNoRole() {
    signIn("{}");

    browser.awaitText("main", "No access", "needs the role reader");
    assertThat(browser.button("Sign out").isDisplayed()).isTrue();
  }

  @Test
  void shouldSayWhyWhenTheIssuersTokenIsForAnotherAudience() {
    signIn("{\"roles\": \"admin\", \"aud\": \"payroll\"}");

    browser.awaitText("[role=alert]", "no valid token", "aud");
  }

  @Test
  void shouldRenewAnExpiredTokenAndAskAgainWhenThatIsNotPossible() throws JOSEException {
    String expired = issuer.sign(issuer.claims().expirationTime(Issuer.inSeconds(-1)));
    signIn("{\"roles\": \"reader\"}");
    browser.awaitText(".actions", "Solve");

    browser.driver.executeScript(
        "sessionStorage.setItem('rebalancer.token', arguments[0])", expired);

    Api.patiently()
        .until(
            () -> browser.driver.executeScript("return sessionStorage.getItem('rebalancer.token')"),
            token -> token != null && !token.equals(expired));
    browser.awaitText(".actions", "Solve");

    browser.driver.executeScript(
        "sessionStorage.setItem('rebalancer.token', arguments[0]); sessionStorage.setItem('rebalancer.issued', '{}')",
        expired);

    browser.awaitText("[role=alert]", "Your session has ended");
    assertThat(browser.driver.getCurrentUrl()).endsWith(WHAT_IF);
  }

  @Test
  void shouldRefuseACodeThatComesBackWithAnotherState() {
    browser.button(SIGN_IN).click();
    browser.find("input[name=username]");

    browser.driver.get(browser.driver.getCurrentUrl().replace("state=", "state=x"));
    submit("{\"roles\": \"admin\"}");

    browser.awaitText("[role=alert]", "not started in this tab");
  }

  @Test
  void shouldNotTakeAnEmptyTokenForTheApiTokenThatIsNotSet() {
    Api stranger =
        new Api(withoutToken.url(), "Authorization", "Bearer ", "Rebalancer-Peer-Key", "");

    stranger.get("/api/v1/me").expect(401);
    stranger.post("/cluster/v1/status", "").expect(403);
  }

  private static void signIn(String claims) {
    browser.button(SIGN_IN).click();
    submit(claims);
  }

  private static void submit(String claims) {
    browser.find("[name=claims]").sendKeys(claims);
    assertThat(browser.driver.getCurrentUrl()).contains("code_challenge_method=S256");
    browser.enter("username", "u-1");
  }
}
