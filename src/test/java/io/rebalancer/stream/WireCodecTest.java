package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.model.InvalidInputException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireCodecTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                    | output-format            | avro     | needs schema-registry.url
          ''                                    | schema-registry.token    | secret   | needs schema-registry.url
          http://127.0.0.1                      | output-format            | xml      | one of json, avro
          http://127.0.0.1                      | schema-registry.password | secret   | needs schema-registry.user
          http://127.0.0.1                      | schema-registry.token    | a secret | no spaces
          http://a:secret@127.0.0.1             | schema-registry.user     | b        | only one of
          http://a:secret^@127.0.0.1            | output-format            | json     | one http or https URL
          http://a:1/secret@127.0.0.1           | output-format            | json     | one http or https URL
          http://127.0.0.1?key=secret           | output-format            | json     | one http or https URL
          http://127.0.0.1/a,http://127.0.0.2/a | output-format            | json     | one http or https URL
          127.0.0.1:8081                        | output-format            | json     | one http or https URL
          """)
  void shouldRefuseBadSettingsAndQuoteNoSecret(String url, String key, String value, String why) {
    Settings settings = Settings.load(Map.of("schema-registry.url", url, key, value));

    assertThatThrownBy(() -> WireCodec.of(settings))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(why)
        .hasMessageNotContaining("secret")
        .hasNoCause();
  }
}
