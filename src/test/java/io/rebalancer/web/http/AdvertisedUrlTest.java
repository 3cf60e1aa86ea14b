package io.rebalancer.web.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.stream.Settings;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdvertisedUrlTest {
  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, '', http://127.0.0.1:81",
    "::1, '', http://[0:0:0:0:0:0:0:1]:81",
    "0.0.0.0, https://one.example, https://one.example"
  })
  void shouldUseTheSettingOrElseTheServersAddress(String host, String setting, String url) {
    Settings settings = Settings.load(Map.of("http.host", host, "http.advertised-url", setting));

    assertThat(AdvertisedUrl.of(settings, 81)).hasToString(url);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"one:8080", "http://one/api", "http://a b", "http://:80", "http://a:99999"})
  void shouldNameTheSettingWhenItIsNoPlainUrl(String setting) {
    Settings settings = Settings.load(Map.of("http.advertised-url", setting));

    assertThatThrownBy(() -> AdvertisedUrl.configured(settings))
        .hasMessageContainingAll("http.advertised-url", setting);
  }
}
