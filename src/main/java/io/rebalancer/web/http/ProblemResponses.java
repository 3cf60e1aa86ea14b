package io.rebalancer.web.http;

import io.micronaut.context.annotation.Primary;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import io.rebalancer.model.InvalidInputException;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Turns every error, ours or Micronaut's, into RFC 9457 problem details. */
@Singleton
@Primary
final class ProblemResponses
    implements ErrorResponseProcessor<byte[]>,
        ExceptionHandler<InvalidInputException, HttpResponse<byte[]>> {

  record ProblemDetails(
      String type, String title, int status, String detail, @Nullable String field) {}

  @Override
  public HttpResponse<byte[]> handle(
      @SuppressWarnings("rawtypes") HttpRequest request, InvalidInputException fault) {
    String field = fault.field().isEmpty() ? null : fault.field();
    return problem(HttpResponse.badRequest(), String.valueOf(fault.getMessage()), field);
  }

  @Override
  public MutableHttpResponse<byte[]> processResponse(
      ErrorContext error, MutableHttpResponse<?> response) {
    return problem(response, detail(error, response.status()), null);
  }

  private static String detail(ErrorContext error, HttpStatus status) {
    if (error.getRootCause().orElse(null) instanceof ApiException ours) {
      return String.valueOf(ours.getMessage());
    }
    return switch (status) {
      case NOT_FOUND -> "There is no such route. /openapi.json lists them.";
      case REQUEST_ENTITY_TOO_LARGE -> RequestBodies.TOO_LARGE;
      case INTERNAL_SERVER_ERROR -> "The service failed on this request. Its log has the cause.";
      default -> error.hasErrors() ? error.getErrors().get(0).getMessage() : status.getReason();
    };
  }

  static MutableHttpResponse<byte[]> problem(
      MutableHttpResponse<?> response, String detail, @Nullable String field) {
    HttpStatus status = response.status();
    if (status == HttpStatus.TOO_MANY_REQUESTS || status == HttpStatus.SERVICE_UNAVAILABLE) {
      response.header(HttpHeaders.RETRY_AFTER, "1");
    }
    if (status == HttpStatus.UNAUTHORIZED) {
      response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
    }
    ProblemDetails problem =
        new ProblemDetails("about:blank", status.getReason(), status.getCode(), detail, field);
    return response.contentType("application/problem+json").body(Json.write(problem));
  }
}
