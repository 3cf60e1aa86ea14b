package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void shouldLetEachLayerOverrideTheOneBefore() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("f"), "threads=2\npartitions=2\nhttp.port=2\ndata-dir=data");
    Settings settings =
        Settings.load(
            Map.of("data-dir", "demo", "threads", "1"),
            Map.of(
                "REBALANCER_CONFIG",
                file.toString(),
                "REBALANCER_PARTITIONS",
                "3",
                "REBALANCER_HTTP_PORT",
                "3"),
            Map.of("http.port", "4"));

    assertThat(settings.text("data-dir")).isEqualTo("demo");
    assertThat(settings.integer("threads")).isEqualTo(2);
    assertThat(settings.integer("partitions")).isEqualTo(3);
    assertThat(settings.integer("http.port")).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void shouldReadTheFileWhenWindowsSavedIt(String charset) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("f"), "\uFEFFdata-dir = Données \r\n", Charset.forName(charset));

    assertThat(from(Map.of("REBALANCER_CONFIG", file.toString())).text("data-dir"))
        .isEqualTo("Données");
  }

  @Test
  void shouldPassKafkaSettingsToTheClientsThatTheyName() {
    Settings settings =
        from(
            Map.of(
                "REBALANCER_KAFKA_RETRY_BACKOFF_MS",
                "7",
                "REBALANCER_KAFKA_PRODUCER_RETRY_BACKOFF_MS",
                "8"));

    assertThat(new KafkaClients(settings).consumer()).containsEntry("retry.backoff.ms", "7");
    assertThat(new KafkaClients(settings).producer()).containsEntry("retry.backoff.ms", "8");
    assertThat(StreamsProperties.of(settings, "id").getProducerConfigs("id"))
        .containsEntry("retry.backoff.ms", "8");
  }

  @Test
  void shouldIgnoreTheVariablesThatKubernetesSets() {
    assertThat(from(Map.of("REBALANCER_PORT", "tcp://10.0.0.1:80")).integer("http.port"))
        .isEqualTo(8080);
  }

  @ParameterizedTest
  @CsvSource({
    "partitons, 4, no setting \"partitons\"",
    "partitions, 0, at least 1",
    "partitions, 99999999999, whole number",
    "kafka.topic.cleanup.policy, delete, left out",
    "topics.prices, a b, letters",
    "topics.prices, rebalancer.markets, no other topic"
  })
  void shouldNameTheSettingWhenItsValueIsInvalid(String key, String value, String reason) {
    assertThatThrownBy(() -> new TopicSetup(Settings.load(Map.of(key, value))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(key, reason);
  }

  @Test
  void shouldGiveEachInstanceItsOwnStableIdWhenTheyShareAFolder() {
    String name;
    try (InstanceId first = InstanceId.claim(folder);
        InstanceId second = InstanceId.claim(folder)) {
      name = first.name();
      assertThat(second.name()).isNotEqualTo(name);
    }
    try (InstanceId again = InstanceId.claim(folder)) {
      assertThat(again.name()).isEqualTo(name);
    }
  }

  private static Settings from(Map<String, String> environment) {
    return Settings.load(Map.of(), environment, Map.of());
  }
}
