package io.rebalancer.web;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Caller;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.RequestBodies;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Sends a validated write to its topic, and responds once Kafka has acknowledged it. */
@Singleton
final class WriteForwarder {
  /**
   * The body of a 202.
   *
   * @param refused the errors of any invalid prices in a snapshot; empty for other writes
   */
  record Receipt(String topic, List<String> refused) {}

  private final TopicProducer producer;

  WriteForwarder(TopicProducer producer) {
    this.producer = producer;
  }

  HttpResponse<byte[]> accept(
      HttpRequest<?> request, String topic, String key, byte @Nullable [] value) {
    return accept(request, topic, key, value, List.of());
  }

  HttpResponse<byte[]> accept(
      HttpRequest<?> request,
      String topic,
      String key,
      byte @Nullable [] value,
      List<String> refused) {
    String idempotencyKey = request.getHeaders().get(TopicProducer.IDEMPOTENCY_KEY);
    try {
      producer
          .send(
              topic,
              key,
              value == null ? null : RequestBodies.withinLimit(value),
              idempotencyKey,
              Caller.name(request))
          .join();
    } catch (CompletionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw ApiException.unavailable(
          "Kafka did not confirm the write, but may have it. It is safe to send again if both times it has the same Idempotency-Key: "
              + cause.getMessage());
    }
    return HttpResponse.accepted().body(Json.write(new Receipt(topic, refused)));
  }
}
