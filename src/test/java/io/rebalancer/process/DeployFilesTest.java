package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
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
  private static final YAMLMapper YAML = new YAMLMapper();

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

  private JsonNode composeServices() throws Exception {
    Map<String, String> secrets =
        Map.of(
            "REBALANCER_API_TOKEN", "token",
            "REBALANCER_DATABASE_PASSWORD", "sesame",
            "GRAFANA_PASSWORD", "password");
    return YAML.readTree(
            run(secrets, "docker-compose", "-f", DEPLOY.resolve("compose.yaml"), "config"))
        .get("services");
  }

  private String kustomized() throws InterruptedException {
    return run(
        Map.of("KUBECONFIG", "/dev/null"), "kubectl", "kustomize", DEPLOY.resolve("kubernetes"));
  }

  @Test
  void shouldHaveEveryScrapeTargetWhenComposeFileIsRead() throws Exception {
    assertThat(composeServices().fieldNames())
        .toIterable()
        .contains("kafka", "prometheus", "grafana")
        .containsAll(found("prometheus/prometheus.yml", "([\\w-]+):8080"));
  }

  @Test
  void shouldGiveEveryInstanceTheDatabaseThatComposeStarts() throws Exception {
    JsonNode services = composeServices();
    JsonNode server = services.at("/postgres/environment");

    assertThat(server.get("POSTGRES_PASSWORD").asText()).isEqualTo("sesame");
    assertThat(services.at("/postgres/healthcheck/test").toString()).contains("pg_isready");
    assertThat(services.at("/postgres/volumes").toString()).contains("/var/lib/postgresql/data");
    for (String instance : found("prometheus/prometheus.yml", "([\\w-]+):8080")) {
      assertConnects(services.get(instance).get("environment"), "postgres", server);
    }
  }

  @Test
  void shouldGiveThePodsTheDatabaseThatKubernetesStarts() throws Exception {
    List<JsonNode> resources =
        YAML.readerFor(JsonNode.class).<JsonNode>readValues(kustomized()).readAll();
    JsonNode database = resource(resources, "StatefulSet", "rebalancer-postgres");
    ObjectNode instance = environment(resource(resources, "StatefulSet", "rebalancer"));
    instance.setAll(
        (ObjectNode) resource(resources, "ConfigMap", "rebalancer-settings-.*").get("data"));

    assertConnects(instance, "rebalancer-postgres", environment(database));
    assertThat(environment(database).get("PGDATA").asText())
        .startsWith(database.findValue("volumeMounts").at("/0/mountPath").asText() + "/");
    JsonNode labels = database.at("/spec/template/metadata/labels");
    assertThat(resource(resources, "Service", "rebalancer-postgres").at("/spec/selector"))
        .isEqualTo(labels);
    assertThat(resource(resources, "Service", "rebalancer").at("/spec/selector"))
        .isNotEqualTo(labels);
  }

  private static void assertConnects(JsonNode instance, String host, JsonNode server) {
    assertThat(instance.get("REBALANCER_DATABASE_URL").asText())
        .isEqualTo("jdbc:postgresql://" + host + ":5432/" + server.get("POSTGRES_DB").asText());
    assertThat(instance.get("REBALANCER_DATABASE_USER").asText())
        .isEqualTo(server.get("POSTGRES_USER").asText());
    assertThat(instance.get("REBALANCER_DATABASE_PASSWORD").asText())
        .isEqualTo(server.get("POSTGRES_PASSWORD").asText());
  }

  private static JsonNode resource(List<JsonNode> resources, String kind, String nameRegex) {
    return resources.stream()
        .filter(each -> each.get("kind").asText().equals(kind))
        .filter(each -> each.at("/metadata/name").asText().matches(nameRegex))
        .findFirst()
        .orElseThrow();
  }

  /** A container's variables. One that comes from a Secret has its name and key as the value. */
  private static ObjectNode environment(JsonNode statefulSet) {
    ObjectNode variables = YAML.createObjectNode();
    for (JsonNode variable : statefulSet.findValue("env")) {
      JsonNode secret = variable.at("/valueFrom/secretKeyRef");
      variables.put(
          variable.get("name").asText(),
          variable.path("value").asText(secret.path("name") + " " + secret.path("key")));
    }
    return variables;
  }

  @Test
  void shouldGiveEveryResourceWhenKustomized() throws Exception {
    assertThat(kustomized())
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
