package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class UserHeaderTest {
  @Test
  void shouldNameNobodyWhenTheHeaderIsMissingOrEmpty() {
    assertThat(UserHeader.read(UserHeader.of(null))).isNull();
    assertThat(UserHeader.read(new RecordHeaders().add(UserHeader.NAME, null))).isNull();
    assertThat(UserHeader.read(UserHeader.of(""))).isNull();
  }

  @Test
  void shouldBoundAndCleanWhatAProducerWrote() {
    Headers headers =
        new RecordHeaders().add("rebalancer-user", ("\0" + "😀".repeat(9999)).getBytes(UTF_8));

    assertThat(UserHeader.read(headers))
        .isEqualTo("\uFFFD" + "😀".repeat(UserHeader.MAX_CHARACTERS - 1));
  }
}
