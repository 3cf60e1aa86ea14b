package io.rebalancer.web.view;

import io.micronaut.context.annotation.Context;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.ServiceException;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.Topics;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that keeps the {@link ClusterView} up to date. It retries while the broker is down.
 */
@Context
final class ViewReader {
  private static final Logger LOG = LoggerFactory.getLogger(ViewReader.class);
  private static final long RETRY_MILLIS = 1000;
  private static final long START_WAIT_MILLIS = 20;
  private static final long STOP_MILLIS = 2000;

  private final ClusterView view;
  private final Topics topics;
  private final StreamsRuntime runtime;
  private final Map<String, Object> config;
  private final Thread thread = new Thread(this::run, "view-reader");
  private volatile boolean stopped;

  ViewReader(ClusterView view, Topics topics, KafkaClients clients, StreamsRuntime runtime) {
    this.runtime = runtime;
    this.view = view;
    this.topics = topics;
    config = new HashMap<>(clients.consumer());
    // Whatever the settings say: an approval must not be confirmed by a transaction that aborts.
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.putIfAbsent(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 4 << 20);
    // By default, partitions that are added would go unread for five minutes.
    config.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, 2_000);
  }

  @PostConstruct
  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  @PreDestroy
  void stop() throws InterruptedException {
    stopped = true;
    thread.interrupt();
    thread.join(STOP_MILLIS);
  }

  private void run() {
    try {
      while (!stopped) {
        follow();
        Thread.sleep(RETRY_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      // Without this thread the API would serve stale accounts for ever, so stop the instance.
      runtime.fail(new ServiceException("The API's view can no longer be read", e));
    } finally {
      view.reset();
    }
  }

  private void follow() throws InterruptedException {
    while (runtime.books() == 0) {
      Thread.sleep(START_WAIT_MILLIS);
    }
    try (TailedPartitions tail = new TailedPartitions(config);
        ViewLoader loader = new ViewLoader(new PastRecords(config))) {
      TopicTailer tailer =
          new TopicTailer(tail, loader, topics, view, runtime.books(), runtime.wireOutput());
      try (PastRecords past = new PastRecords(config)) {
        tailer.catchUp(past);
      }
      while (!stopped) {
        tailer.poll();
      }
    } catch (ServiceException diskFailure) {
      throw diskFailure;
    } catch (RuntimeException e) {
      if (stopped) {
        return;
      }
      view.reset();
      // While Kafka Streams is not ready, the runtime reports what is wrong with Kafka.
      if (runtime.ready()) {
        if (e instanceof AuthorizationException) {
          throw e;
        }
        LOG.warn("The API's view is being read again, after: {}", e.toString());
      }
    }
  }
}
