package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.rebalancer.web.http.Json;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** An HTTP client that validates every request and response against the OpenAPI document. */
final class Api {
  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  static final Duration PATIENCE = Duration.ofSeconds(60);

  record Reply(HttpResponse<String> response) {
    int status() {
      return response.statusCode();
    }

    String text() {
      return response.body();
    }

    JsonNode json() {
      return parse(text());
    }

    String at(String pointer) {
      return json().at(pointer).asText();
    }

    String header(String name) {
      return response.headers().firstValue(name).orElse("");
    }

    Reply expect(int status) {
      assertThat(status()).as(text()).isEqualTo(status);
      return this;
    }
  }

  final Specification specification;
  private final URI url;
  private final String[] headers;

  /** Headers are names and values in turn. */
  Api(URI url, String... headers) {
    this.url = url;
    this.headers = headers;
    specification =
        new Specification(
            path -> send(HttpRequest.newBuilder(url.resolve(path))).expect(200).json());
  }

  Reply get(String address) {
    return call("GET", address, "");
  }

  Reply put(String address, String body) {
    return call("PUT", address, body);
  }

  Reply post(String address, String body) {
    return call("POST", address, body);
  }

  Reply delete(String address) {
    return call("DELETE", address, "");
  }

  Reply call(String method, String address, String body) {
    Reply reply = send(request(address).method(method, BodyPublishers.ofString(body)));
    specification.check(method, address, body, reply);
    return reply;
  }

  HttpRequest.Builder request(String address) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url.resolve(address))
            .timeout(PATIENCE)
            .header("Content-Type", "application/json");
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return request;
  }

  static Reply send(HttpRequest.Builder request) {
    return new Reply(HTTP.sendAsync(request.build(), BodyHandlers.ofString()).join());
  }

  Reply await(String address, Predicate<Reply> condition) {
    return patiently().alias(address).until(() -> get(address), condition);
  }

  Reply awaitStatus(String investorId, String status) {
    return await(
        "/api/v1/allocations/" + escape(investorId), reply -> reply.at("/status").equals(status));
  }

  static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread();
  }

  static String escape(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20");
  }

  static JsonNode parse(String json) {
    return Json.read(json.getBytes(UTF_8), JsonNode.class);
  }
}
