package io.rebalancer.web.http;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BindAddressCheckTest {
  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, '', false",
    "localhost, '', false",
    "::1, '', false",
    "0.0.0.0, secret, false",
    "0.0.0.0, '', true"
  })
  void shouldAllowLoopbackATokenOrTheOptOut(String host, String token, boolean allowOpen) {
    assertThatCode(() -> BindAddressCheck.check(host, token, allowOpen)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1", ""})
  void shouldNameBothRemediesWhenAnAddressWouldBeOpen(String host) {
    assertThatThrownBy(() -> BindAddressCheck.check(host, " ", false))
        .hasMessageContainingAll("REBALANCER_API_TOKEN", "REBALANCER_API_ALLOW_OPEN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pässword", "two\nlines"})
  void shouldRefuseWithoutShowingItWhenATokenCannotBeSent(String token) {
    assertThatThrownBy(() -> BindAddressCheck.check("127.0.0.1", token, false))
        .hasMessageContaining("ASCII")
        .hasMessageNotContaining(token);
  }
}
