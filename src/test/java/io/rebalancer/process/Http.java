package io.rebalancer.process;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;

final class Http {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private Http() {}

  static HttpResponse<String> get(String url) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(URI.create(url)).timeout(Program.PATIENCE).build();
    return CLIENT.send(request, BodyHandlers.ofString());
  }

  static int status(String url) throws IOException, InterruptedException {
    return get(url).statusCode();
  }

  /** A metric that has no labels. */
  static double metric(Program instance, String name) throws IOException, InterruptedException {
    return get(instance.url() + "/prometheus")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }
}
