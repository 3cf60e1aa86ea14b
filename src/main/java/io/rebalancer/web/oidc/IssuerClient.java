package io.rebalancer.web.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.nimbusds.jose.jwk.JWKSet;
import jakarta.inject.Singleton;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.text.ParseException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Calls the issuer. Each method may block, or throw {@link IssuerUnavailableException}. */
@Singleton
final class IssuerClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final OidcSettings settings;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private volatile @Nullable JsonNode metadata;

  IssuerClient(OidcSettings settings) {
    this.settings = settings;
  }

  /** Reads the discovery document afresh, and then the keys that it points to. */
  JWKSet keys() {
    discover();
    String url = endpoint("jwks_uri");
    try {
      return JWKSet.parse(get(url).toString());
    } catch (ParseException e) {
      throw new IssuerUnavailableException(url + " is not a set of keys");
    }
  }

  boolean hasEndpoint(String name) {
    return metadata().hasNonNull(name);
  }

  /** The URL of an endpoint, with these parameters added. */
  String link(String name, Map<String, String> parameters) {
    String url = endpoint(name);
    return url + (url.contains("?") ? "&" : "?") + form(parameters);
  }

  /**
   * Trades a grant for tokens.
   *
   * @throws TokenRefusedException if the issuer does not take the grant
   */
  JsonNode tokens(Map<String, String> grant) {
    String url = endpoint("token_endpoint");
    HttpRequest.Builder request =
        request(url).header("Content-Type", "application/x-www-form-urlencoded");
    Map<String, String> fields = new HashMap<>(grant);
    if (settings.clientSecret.isEmpty()) {
      fields.put("client_id", settings.clientId);
    } else {
      String pair = encode(settings.clientId) + ":" + encode(settings.clientSecret);
      request.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
    }
    HttpResponse<String> response =
        send(request.POST(BodyPublishers.ofString(form(fields))).build());
    if (response.statusCode() >= 400 && response.statusCode() <= 403) {
      // The error's description is left out, since some issuers quote the grant in it.
      throw new TokenRefusedException(
          "the issuer answered " + parse(response).path("error").asText("with an error"));
    }
    return parse(requireOk(response));
  }

  private String endpoint(String name) {
    String url = metadata().path(name).asText();
    if (!settings.isSafe(url)) {
      throw new IssuerUnavailableException("its " + name + " is missing, or is not an https URL");
    }
    return url;
  }

  private JsonNode metadata() {
    return Objects.requireNonNullElseGet(metadata, this::discover);
  }

  private JsonNode discover() {
    JsonNode document =
        get(settings.issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration");
    if (!settings.issuer.equals(document.path("issuer").asText())) {
      throw new IssuerUnavailableException(
          "it calls itself %s, but api.oidc.issuer is \"%s\""
              .formatted(document.get("issuer"), settings.issuer));
    }
    metadata = document;
    return document;
  }

  private JsonNode get(String url) {
    return parse(requireOk(send(request(url).build())));
  }

  private static HttpRequest.Builder request(String url) {
    return HttpRequest.newBuilder(URI.create(url)).header("Accept", "application/json");
  }

  private HttpResponse<String> send(HttpRequest request) {
    CompletableFuture<HttpResponse<String>> call = http.sendAsync(request, BodyHandlers.ofString());
    try {
      // A request's own timeout would end with the response's headers.
      return call.copy().orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS).join();
    } catch (CompletionException e) {
      call.cancel(true);
      String cause = Objects.requireNonNullElse(e.getCause(), e).getClass().getSimpleName();
      throw new IssuerUnavailableException(request.uri() + " did not answer (" + cause + ")");
    }
  }

  private static HttpResponse<String> requireOk(HttpResponse<String> response) {
    if (response.statusCode() != 200) {
      throw new IssuerUnavailableException(
          response.uri() + " answered with status " + response.statusCode());
    }
    return response;
  }

  private static JsonNode parse(HttpResponse<String> response) {
    try {
      return JSON.readTree(response.body());
    } catch (JsonProcessingException e) {
      throw new IssuerUnavailableException(response.uri() + " did not answer with JSON");
    }
  }

  private static String form(Map<String, String> fields) {
    return fields.entrySet().stream()
        .map(field -> field.getKey() + "=" + encode(field.getValue()))
        .collect(joining("&"));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
