package io.rebalancer.web.oidc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.stream.Settings;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OidcSettingsTest {
  @ParameterizedTest
  @CsvSource({
    "issuer, https://login.example, audience",
    "audience, desk, issuer",
    "client-secret, hush, issuer",
    "roles-claim, groups, issuer"
  })
  void shouldNameTheSettingThatIsMissing(String name, String value, String missing) {
    assertThatThrownBy(() -> OidcSettings.read(Settings.load(Map.of("api.oidc." + name, value))))
        .hasMessageContainingAll("api.oidc." + missing + " is not set", "api.oidc." + name)
        .hasMessageNotContaining(value);
  }

  @ParameterizedTest
  @CsvSource({
    "https://login.example/realms/firm, false",
    "http://localhost:9000/firm, false",
    "http://127.0.0.1:9000, false",
    "http://[::1]:9000, false",
    "http://keycloak:8080, true"
  })
  void shouldTakeHttpsLoopbackOrTheOptOut(String issuer, String allowHttp) {
    assertThat(OidcSettings.read(settings(issuer).with("api.oidc.allow-http", allowHttp)))
        .hasValueSatisfying(read -> assertThat(read.clientId).isEqualTo("desk"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://login.example",
        "http://127.0.0.1.login.example",
        "login.example",
        "https://ada:hush@login.example",
        "https://login.example?realm=firm",
        "https://log in"
      })
  void shouldRefuseAnyOtherIssuer(String issuer) {
    assertThatThrownBy(() -> OidcSettings.read(settings(issuer)))
        .hasMessageContainingAll("api.oidc.issuer", "https")
        .hasMessageNotContaining("hush");
  }

  private static Settings settings(String issuer) {
    return Settings.load(Map.of("api.oidc.issuer", issuer, "api.oidc.audience", "desk"));
  }
}
