package io.rebalancer.avro;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Calls a registry, and tells its own "not found" from every other failure. */
final class RegistryHttp {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * No such subject, version or schema. A proxy's 404, or one for a wrong URL, has none of them.
   */
  private static final Set<Integer> NOT_FOUND_CODES = Set.of(40401, 40402, 40403);

  private final RegistryAddress address;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();

  RegistryHttp(RegistryAddress address) {
    this.address = address;
  }

  /** Returns null if the registry itself says that there is no such thing. */
  @Nullable JsonNode get(String path) throws RegistryUnavailableException, InterruptedException {
    HttpResponse<String> response = send(request(path).build());
    boolean notFound =
        response.statusCode() == 404
            && NOT_FOUND_CODES.contains(body(response).path("error_code").asInt());
    return notFound ? null : requireOk(response);
  }

  JsonNode post(String path, String field, String value)
      throws RegistryUnavailableException, InterruptedException {
    String body = JSON.createObjectNode().put(field, value).toString();
    return requireOk(
        send(
            request(path)
                .header("Content-Type", MEDIA_TYPE)
                .POST(BodyPublishers.ofString(body))
                .build()));
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address.resolve(path))
            .header("Accept", MEDIA_TYPE + ", application/json");
    String authorization = address.authorization();
    return authorization == null ? request : request.header("Authorization", authorization);
  }

  private HttpResponse<String> send(HttpRequest request)
      throws RegistryUnavailableException, InterruptedException {
    CompletableFuture<HttpResponse<String>> call = http.sendAsync(request, BodyHandlers.ofString());
    try {
      // A request's own timeout would end with the response's headers.
      return call.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      String cause = Objects.requireNonNullElse(e.getCause(), e).getClass().getSimpleName();
      throw new RegistryUnavailableException(describe(request) + " got no answer (" + cause + ")");
    } finally {
      call.cancel(true);
    }
  }

  /** The body is never quoted, since a proxy's error page may repeat the request's headers. */
  private static JsonNode requireOk(HttpResponse<String> response)
      throws RegistryUnavailableException {
    int status = response.statusCode();
    JsonNode body = body(response);
    if (status / 100 == 2 && body.isContainerNode()) {
      return body;
    }
    String hint =
        switch (status) {
          case 200, 301, 302, 307, 308, 404 -> ", but not a registry's answer: check the URL";
          case 401, 403 -> ": check the credentials and their rights";
          case 409 -> ": the subject has a schema with which ours is not compatible";
          default -> "";
        };
    throw new RegistryUnavailableException(
        describe(response.request()) + " got status " + status + hint);
  }

  private static JsonNode body(HttpResponse<String> response) {
    try {
      return JSON.readTree(response.body());
    } catch (JsonProcessingException notJson) {
      return MissingNode.getInstance();
    }
  }

  private static String describe(HttpRequest request) {
    return request.method() + " " + request.uri();
  }
}
