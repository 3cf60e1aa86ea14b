package io.rebalancer.web;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The dashboard and the specifications, from the jar and nowhere else. They hold no data, so need
 * no token.
 */
@Controller
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class PagesController {
  /** With no dot but the last, a name cannot leave its folder. */
  private static final Pattern NAME = Pattern.compile("[a-z][a-z/-]*\\.(html|css|js|svg|yaml)");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  @Get
  HttpResponse<byte[]> index() throws IOException {
    return dashboard("index.html");
  }

  @Get("/dashboard/{+name}")
  HttpResponse<byte[]> dashboard(String name) throws IOException {
    byte[] file = resource("dashboard/" + name);
    return HttpResponse.ok(file)
        .contentType(TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8");
  }

  @Get("/openapi.json")
  HttpResponse<byte[]> openApi() throws IOException {
    return specification("openapi");
  }

  @Get("/asyncapi.json")
  HttpResponse<byte[]> asyncApi() throws IOException {
    return specification("asyncapi");
  }

  @Get("/schemas/{name}.json")
  HttpResponse<byte[]> schema(String name) throws IOException {
    return specification("schemas/" + name);
  }

  /** They are written in YAML, for people, and served as JSON, which every tool reads. */
  private static HttpResponse<byte[]> specification(String name) throws IOException {
    byte[] json = Json.write(new YAMLMapper().readTree(resource("api/" + name + ".yaml")));
    return HttpResponse.ok(json).contentType(MediaType.APPLICATION_JSON);
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in =
        NAME.matcher(name).matches()
            ? PagesController.class.getResourceAsStream("/" + name)
            : null) {
      if (in == null) {
        throw ApiException.notFound("page", name);
      }
      return in.readAllBytes();
    }
  }
}
