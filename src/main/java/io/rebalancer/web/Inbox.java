package io.rebalancer.web;

import io.micronaut.http.HttpResponse;
import io.rebalancer.stream.Publisher;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.http.RequestBodies;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Puts a validated write on its topic, and answers once Kafka has it. */
@Singleton
final class Inbox {
  /** The parts that will not count, which only a snapshot of prices can have. */
  record Receipt(String topic, List<String> refused) {}

  private final Publisher publisher;

  Inbox(Publisher publisher) {
    this.publisher = publisher;
  }

  HttpResponse<byte[]> accept(String topic, String key, byte @Nullable [] value) {
    return accept(topic, key, value, List.of());
  }

  HttpResponse<byte[]> accept(
      String topic, String key, byte @Nullable [] value, List<String> refused) {
    try {
      publisher.send(topic, key, value == null ? null : RequestBodies.withinLimit(value)).join();
    } catch (CompletionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw ApiException.unavailable(
          "Kafka did not confirm the write, which is safe to send again: " + cause.getMessage());
    }
    return HttpResponse.accepted().body(Json.write(new Receipt(topic, refused)));
  }
}
