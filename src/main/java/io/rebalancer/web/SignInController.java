package io.rebalancer.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.stream.Settings;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.RequestBodies;
import io.rebalancer.web.oidc.CodeFlow;
import io.rebalancer.web.oidc.IssuerUnavailableException;
import io.rebalancer.web.oidc.TokenRefusedException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;

/** The dashboard's private routes for signing in. They need no token. */
@Controller("/sign-in")
@Consumes(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class SignInController {
  private static final String REDIRECT_URI = "redirectUri";

  record SignInMethods(boolean token, boolean oidc) {}

  private final SignInMethods methods;
  private final Optional<CodeFlow> codeFlow;

  /** Anyone can make the service call the issuer, so only a few calls run at once. */
  private final Semaphore calls = new Semaphore(16);

  SignInController(Settings settings, Optional<CodeFlow> codeFlow) {
    this.methods = new SignInMethods(!settings.text("api.token").isBlank(), codeFlow.isPresent());
    this.codeFlow = codeFlow;
  }

  @Get
  byte[] methods() {
    return Json.write(methods);
  }

  @Post("/start")
  byte[] start(HttpRequest<?> request) {
    return step(request, (flow, body) -> flow.start(text(body, REDIRECT_URI)));
  }

  @Post("/finish")
  byte[] finish(HttpRequest<?> request) {
    return step(
        request,
        (flow, body) ->
            flow.finish(text(body, REDIRECT_URI), text(body, "code"), text(body, "verifier")));
  }

  @Post("/renew")
  byte[] renew(HttpRequest<?> request) {
    return step(
        request, (flow, body) -> flow.renew(text(body, REDIRECT_URI), text(body, "refreshToken")));
  }

  private byte[] step(HttpRequest<?> request, BiFunction<CodeFlow, JsonNode, Object> action) {
    CodeFlow flow = codeFlow.orElseThrow(() -> ApiException.conflict("No OIDC issuer is set."));
    JsonNode body = read(request);
    if (!calls.tryAcquire()) {
      throw ApiException.busy("Too many users are signing in at once. Try again shortly.");
    }
    try {
      return Json.write(action.apply(flow, body));
    } catch (TokenRefusedException e) {
      throw ApiException.forbidden("The sign-in gave no valid token: " + e.getMessage() + ".");
    } catch (IssuerUnavailableException e) {
      throw ApiException.unavailable(String.valueOf(e.getMessage()));
    } finally {
      calls.release();
    }
  }

  private static JsonNode read(HttpRequest<?> request) {
    try {
      return Json.read(RequestBodies.small(request), JsonNode.class);
    } catch (UncheckedIOException e) {
      throw new InvalidInputException("", "The body is not JSON.");
    }
  }

  private static String text(JsonNode body, String field) {
    if (!body.path(field).isTextual()) {
      throw new InvalidInputException(field, "is missing, or is not a text");
    }
    return body.get(field).asText();
  }
}
