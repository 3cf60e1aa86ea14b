package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;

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
  private static final Pattern NAME =
      Pattern.compile("[a-z][a-z/-]*\\.(html|css|js|svg|yaml|avsc)");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  /** The dashboard's names for the modules in its libraries' jars. */
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "vendor/preact.js", "webjars/preact/10.26.4/dist/preact.module.js",
          "vendor/hooks.js", "webjars/preact/10.26.4/hooks/dist/hooks.module.js",
          "vendor/htm.js", "_static/htm/3.1.1/dist/htm.module.js");

  @Get
  HttpResponse<byte[]> index() throws IOException {
    return dashboard("index.html");
  }

  @Get("/dashboard/{+name}")
  HttpResponse<byte[]> dashboard(String name) throws IOException {
    String library = LIBRARIES.get(name);
    byte[] file = library == null ? resource("dashboard/" + name) : library(library);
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

  @Get("/schemas/{name}.avsc")
  HttpResponse<byte[]> avroSchema(String name) throws IOException {
    return HttpResponse.ok(resource("api/schemas/" + name + ".avsc"))
        .contentType(MediaType.APPLICATION_JSON);
  }

  /** They are written in YAML, for people, and served as JSON, which every tool reads. */
  private static HttpResponse<byte[]> specification(String name) throws IOException {
    byte[] json = Json.write(new YAMLMapper().readTree(resource("api/" + name + ".yaml")));
    return HttpResponse.ok(json).contentType(MediaType.APPLICATION_JSON);
  }

  /**
   * Makes the import of "preact" relative. A browser resolves a bare name only through an inline
   * import map, which the content security policy forbids.
   */
  private static byte[] library(String path) throws IOException {
    return new String(read("META-INF/resources/" + path), UTF_8)
        .replace("from\"preact\"", "from\"./preact.js\"")
        .getBytes(UTF_8);
  }

  private static byte[] resource(String name) throws IOException {
    if (!NAME.matcher(name).matches()) {
      throw ApiException.notFound("page", name);
    }
    return read(name);
  }

  private static byte[] read(String name) throws IOException {
    try (InputStream in = PagesController.class.getResourceAsStream("/" + name)) {
      if (in == null) {
        throw ApiException.notFound("page", name);
      }
      return in.readAllBytes();
    }
  }
}
