package io.rebalancer.process;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;

public final class Http {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private Http() {}

  public static HttpResponse<String> get(String url) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(URI.create(url)).timeout(Program.PATIENCE).build();
    return CLIENT.send(request, BodyHandlers.ofString());
  }

  static int status(String url) throws IOException, InterruptedException {
    return get(url).statusCode();
  }

  /** A metric that has no labels. */
  public static double metric(Program instance, String name)
      throws IOException, InterruptedException {
    return metric(get(instance.url() + "/prometheus").body(), name);
  }

  public static double metric(String scrape, String name) {
    return scrape
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }
}
