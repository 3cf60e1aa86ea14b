package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Every name that a script or a client of a release can use is still there: commands, flags,
 * settings, routes, parameters, topics, fields and enum values.
 */
class PublicNamesIT {
  private static final String SPECIFICATIONS = "src/main/resources/api";
  private static final String SETTINGS = "config/rebalancer.properties";
  private static final YAMLMapper YAML = new YAMLMapper();
  private static final Set<String> METHODS = Set.of("get", "put", "post", "delete", "patch");

  /** In a help text, a description that wraps is indented further than these. */
  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z][\\w-]*) ");

  private static final Pattern FLAGS = Pattern.compile("(?m)^ {2,6}((?:--?[\\w-]+(?:, )?)+)");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void shouldKeepEveryCommandAndFlag(Release release) throws Exception {
    Set<String> released = commandsAndFlags(release.jar());
    assertThat(released).contains("--version", "-V", "solve", "serve --data-dir", "serve -h");
    assertKept(released, commandsAndFlags(Program.JAR));
  }

  @ParameterizedTest
  @EnumSource
  void shouldKeepEverySetting(Release release) throws Exception {
    Set<String> released = settings(release.file(SETTINGS));
    assertThat(released).contains("http.port");
    assertKept(released, settings(Path.of(SETTINGS)));
  }

  @ParameterizedTest
  @EnumSource
  void shouldKeepEveryRouteTopicAndField(Release release) throws Exception {
    Set<String> released = specifiedNames(release.file(SPECIFICATIONS));
    assertThat(released)
        .contains(
            "get /api/v1/allocations",
            "get /api/v1/allocations query limit",
            "topic rebalancer.prices",
            "subscription.fees[].tiers[].upTo",
            "allocation.status=HOLD");
    assertKept(released, specifiedNames(Path.of(SPECIFICATIONS)));
  }

  private static void assertKept(Set<String> released, Set<String> today) {
    assertThat(released.stream().filter(name -> !today.contains(name))).as("lost names").isEmpty();
  }

  private Set<String> commandsAndFlags(Path jar) throws InterruptedException {
    String overview = output(jar, "--help");
    Set<String> names = new TreeSet<>(flags(overview));
    for (String command : matches(COMMAND, overview).toList()) {
      names.add(command);
      flags(output(jar, command, "--help")).forEach(flag -> names.add(command + " " + flag));
    }
    return names;
  }

  private String output(Path jar, Object... arguments) throws InterruptedException {
    try (Program program = Program.fromJar(jar, folder, Map.of(), arguments)) {
      return program.result();
    }
  }

  private static List<String> flags(String help) {
    return matches(FLAGS, help).flatMap(Pattern.compile(", ")::splitAsStream).toList();
  }

  private static Stream<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1));
  }

  private static Set<String> settings(Path file) throws IOException {
    Properties settings = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      settings.load(reader);
    }
    return settings.stringPropertyNames();
  }

  private static Set<String> specifiedNames(Path api) throws IOException {
    Set<String> names = new TreeSet<>();
    addRoutes(api.resolve("openapi.yaml"), names);
    for (JsonNode channel : read(api.resolve("asyncapi.yaml")).get("channels")) {
      names.add("topic " + channel.get("address").asText());
    }
    try (Stream<Path> schemas = Files.list(api.resolve("schemas"))) {
      for (Path file : schemas.filter(each -> each.toString().endsWith(".yaml")).toList()) {
        addFields(file.getFileName().toString().replace(".yaml", ""), read(file), file, names);
      }
    }
    return names;
  }

  private static void addRoutes(Path file, Set<String> names) throws IOException {
    JsonNode api = read(file);
    for (var path : api.get("paths").properties()) {
      for (var operation : path.getValue().properties()) {
        if (!METHODS.contains(operation.getKey())) {
          continue;
        }
        String route = operation.getKey() + " " + path.getKey();
        names.add(route);
        List<JsonNode> parameters = new ArrayList<>();
        path.getValue().path("parameters").forEach(parameters::add);
        operation.getValue().path("parameters").forEach(parameters::add);
        for (JsonNode each : parameters) {
          JsonNode parameter =
              each.has("$ref") ? api.at(each.get("$ref").asText().substring(1)) : each;
          String name = parameter.get("in").asText() + " " + parameter.get("name").asText();
          addFields(route + " " + name, parameter.path("schema"), file, names);
        }
      }
    }
  }

  /**
   * Adds the path of every field that a JSON Schema describes, and its enum values. It follows
   * references, so moving a definition to another file loses no name.
   */
  private static void addFields(String path, JsonNode schema, Path file, Set<String> names)
      throws IOException {
    if (!schema.isObject()) {
      return;
    }
    names.add(path);
    if (schema.has("$ref")) {
      String[] parts = schema.get("$ref").asText().split("#", 2);
      Path target =
          parts[0].isEmpty() ? file : file.resolveSibling(parts[0].replace(".json", ".yaml"));
      addFields(path, read(target).at(parts.length == 2 ? parts[1] : ""), target, names);
    }
    schema.path("enum").forEach(value -> names.add(path + "=" + value.asText()));
    if (schema.has("const")) {
      names.add(path + "=" + schema.get("const").asText());
    }
    for (var field : schema.path("properties").properties()) {
      addFields(path + "." + field.getKey(), field.getValue(), file, names);
    }
    addFields(path + "[]", schema.path("items"), file, names);
    addFields(path + ".*", schema.path("additionalProperties"), file, names);
    for (String combination : List.of("oneOf", "anyOf", "allOf")) {
      for (JsonNode part : schema.path(combination)) {
        addFields(path, part, file, names);
      }
    }
  }

  private static JsonNode read(Path file) throws IOException {
    return YAML.readTree(file.toFile());
  }
}
