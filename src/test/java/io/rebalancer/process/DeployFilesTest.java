package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.config.TopicConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files under deploy, each through the tool that will read it. */
class DeployFilesTest {
  private static final Path DEPLOY = Path.of("deploy").toAbsolutePath();

  @TempDir Path folder;

  private String run(Map<String, String> environment, String program, Object... arguments)
      throws InterruptedException {
    List<String> command =
        Stream.concat(Stream.of(Shared.program(program)), Stream.of(arguments))
            .map(Object::toString)
            .toList();
    try (Program tool = new Program(folder, environment, command)) {
      return tool.result();
    }
  }

  @Test
  void shouldFireEachAlertOnlyWhenItIsDue() throws Exception {
    assertThat(
            run(
                Map.of(),
                "promtool",
                "check",
                "config",
                DEPLOY.resolve("prometheus/prometheus.yml")))
        .contains("rules found");
    assertThat(
            run(
                Map.of(),
                "promtool",
                "test",
                "rules",
                DEPLOY.resolve("prometheus/alerts.test.yml")))
        .contains("SUCCESS");
    assertThat(found("prometheus/alerts.test.yml", "alertname: (\\w+)"))
        .isEqualTo(found("prometheus/alerts.yml", "alert: (\\w+)"));
  }

  @Test
  void shouldHaveEveryScrapeTargetWhenComposeFileIsRead() throws Exception {
    Map<String, String> secrets =
        Map.of("REBALANCER_API_TOKEN", "token", "GRAFANA_PASSWORD", "password");
    String services =
        run(
            secrets,
            "docker-compose",
            "-f",
            DEPLOY.resolve("compose.yaml"),
            "config",
            "--services");

    assertThat(services.lines())
        .contains("kafka", "prometheus", "grafana")
        .containsAll(found("prometheus/prometheus.yml", "([\\w-]+):8080"));
  }

  @Test
  void shouldGiveEveryResourceWhenKustomized() throws Exception {
    String manifests =
        run(
            Map.of("KUBECONFIG", "/dev/null"),
            "kubectl",
            "kustomize",
            DEPLOY.resolve("kubernetes"));

    assertThat(manifests)
        .contains(
            "kind: StatefulSet",
            "kind: Service",
            "kind: PodDisruptionBudget",
            "kind: ConfigMap",
            "REBALANCER_KAFKA_TOPIC_MIN_INSYNC_REPLICAS: \"2\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Dockerfile", "compose.yaml", "kubernetes/kustomization.yaml"})
  void shouldNameRealSettingWhenFileSetsVariable(String file) throws IOException {
    Properties defaults = new Properties();
    defaults.load(new StringReader(Files.readString(Path.of("config/rebalancer.properties"))));
    List<String> settings =
        Stream.concat(
                defaults.stringPropertyNames().stream(),
                Stream.of("kafka.topic." + TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG))
            .map(key -> key.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"))
            .toList();

    assertThat(found(file, "REBALANCER_(\\w+)[=:]")).isSubsetOf(settings);
  }

  private static Set<String> found(String file, String regex) throws IOException {
    Set<String> found =
        Pattern.compile(regex)
            .matcher(Files.readString(DEPLOY.resolve(file)))
            .results()
            .map(match -> match.group(1))
            .collect(Collectors.toSet());
    assertThat(found).as(regex + " in " + file).isNotEmpty();
    return found;
  }
}
