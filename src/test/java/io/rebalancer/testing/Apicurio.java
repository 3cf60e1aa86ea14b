package io.rebalancer.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rebalancer.stream.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;

/** A real schema registry, in memory and on a free loopback port. It ends with the JVM. */
public final class Apicurio {
  private static final Path JAR =
      Path.of("target/schema-registry/apicurio-registry-app-2.3.1.Final-runner.jar");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static Apicurio shared;

  private final int port = Ports.free();

  /** Skips the test where Maven has not fetched the registry. */
  public static synchronized Apicurio shared() {
    Shared.require(Files.exists(JAR), "The schema registry is absent: run Maven with -Pregistry");
    if (shared == null) {
      try {
        shared = new Apicurio();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shared;
  }

  private Apicurio() throws IOException {
    Path log = JAR.resolveSibling("log-" + port + ".txt");
    Process server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=" + port,
                "-Dquarkus.jaeger.enabled=false",
                "-jar",
                JAR.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));
    Awaitility.await("the schema registry, whose log is " + log)
        .atMost(Duration.ofMinutes(3))
        .pollInSameThread()
        .failFast(() -> !server.isAlive())
        .ignoreExceptions()
        .until(() -> call("GET", "/subjects", "").statusCode() == 200);
  }

  /** The address of its Confluent API. */
  public String url() {
    return "http://127.0.0.1:" + port + "/apis/ccompat/v6";
  }

  /** Registers an Avro schema, and returns its id. */
  public int register(String subject, String schema) {
    return register(subject, "AVRO", schema, List.of());
  }

  public int register(String subject, String type, String schema, List<Map<String, ?>> references) {
    JsonNode body =
        JSON.valueToTree(Map.of("schemaType", type, "schema", schema, "references", references));
    return json(call("POST", "/subjects/" + subject + "/versions", body.toString()))
        .get("id")
        .asInt();
  }

  public JsonNode get(String path) {
    return json(call("GET", path, ""));
  }

  HttpResponse<String> call(String method, String path, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url() + path))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .method(method, BodyPublishers.ofString(body))
            .build();
    return HTTP.sendAsync(request, BodyHandlers.ofString()).join();
  }

  private static JsonNode json(HttpResponse<String> response) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    try {
      return JSON.readTree(response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
