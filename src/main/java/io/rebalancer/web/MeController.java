package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.rebalancer.web.http.Caller;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.Parameters;

/** Who the service takes the caller for. */
@Controller("/api/v1/me")
final class MeController {
  record Me(String name, String role) {}

  @Get
  byte[] me(HttpRequest<?> request) {
    Parameters.requireNone(request);
    return Json.write(new Me(Caller.name(request), Caller.role(request)));
  }
}
