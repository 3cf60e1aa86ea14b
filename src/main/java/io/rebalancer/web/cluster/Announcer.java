package io.rebalancer.web.cluster;

import io.micronaut.context.annotation.Context;
import io.micronaut.scheduling.annotation.Scheduled;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.http.Json;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Tells the other instances this one's address, every second. */
@Context
public final class Announcer {
  private final StreamsRuntime runtime;
  private final TopicProducer producer;
  private final Topics topics;
  private final PeerKeys keys;
  private volatile @Nullable URI url;
  private CompletableFuture<Void> sent = CompletableFuture.completedFuture(null);

  Announcer(StreamsRuntime runtime, TopicProducer producer, Topics topics, PeerKeys keys) {
    this.runtime = runtime;
    this.producer = producer;
    this.topics = topics;
    this.keys = keys;
  }

  /** Call it once the server listens and the topics exist. */
  public void start(URI advertised) {
    url = advertised;
  }

  /** One at a time, since the {@link PeerDirectory} counts them as seconds. */
  @Scheduled(fixedDelay = "1s")
  synchronized void announce() {
    URI advertised = url;
    if (advertised != null && sent.isDone()) {
      sent =
          producer.send(
              topics.instances(),
              Announcement.KEY_PREFIX + runtime.instanceId(),
              Json.write(new Announcement(advertised, keys.nonce())));
    }
  }
}
