package io.rebalancer.cli;

import io.micronaut.context.ApplicationContext;
import io.micronaut.runtime.server.EmbeddedServer;
import io.rebalancer.record.RecordService;
import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.KafkaClients;
import io.rebalancer.stream.Ports;
import io.rebalancer.stream.ServiceException;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.StreamsRuntime;
import io.rebalancer.stream.TopicProducer;
import io.rebalancer.stream.Topics;
import io.rebalancer.web.cluster.Announcer;
import io.rebalancer.web.cluster.ViewPlanner;
import io.rebalancer.web.http.AdvertisedUrl;
import io.rebalancer.web.http.BindAddressCheck;
import io.rebalancer.web.oidc.OidcSettings;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running instance: Kafka Streams, the HTTP server and, if no bootstrap servers are set, an
 * embedded broker.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  private final CloseStack resources;
  private final Settings settings;
  private final KafkaClients clients;
  private final StreamsRuntime runtime;
  private final TopicProducer producer;
  private final ApplicationContext context;
  private final URI url;

  /** Returns once events are being processed. */
  public static Service start(Settings settings) {
    return start(settings, new CloseStack());
  }

  /**
   * Starts the service for a command: it also applies the log settings, and a signal stops it at
   * any time.
   */
  static Service startUntilSignal(Settings settings) {
    Logging.apply(settings);
    CloseStack resources = new CloseStack();
    resources.closeOnSignal();
    return start(settings, resources);
  }

  private static Service start(Settings settings, CloseStack resources) {
    try {
      return new Service(settings, resources);
    } catch (InterruptedException e) {
      resources.close();
      Thread.currentThread().interrupt();
      throw new ServiceException("The start was interrupted.");
    } catch (RuntimeException e) {
      resources.close();
      throw e instanceof CompletionException && e.getCause() instanceof RuntimeException cause
          ? cause
          : e;
    }
  }

  private Service(Settings given, CloseStack resources) throws InterruptedException {
    this.resources = resources;
    boolean hasIssuer = OidcSettings.read(given).isPresent();
    BindAddressCheck.check(
        given.text("http.host"),
        given.text("api.token"),
        given.flag("api.allow-open") || hasIssuer);
    AdvertisedUrl.configured(given);
    RecordService.checkSettings(given);
    Ports.available(given, "http", "--port");
    CompletableFuture<Void> brokerUp;
    if (given.text("kafka.bootstrap.servers").isEmpty()) {
      EmbeddedBroker broker = resources.add(new EmbeddedBroker(given));
      settings = given.with("kafka.bootstrap.servers", broker.address());
      brokerUp = CompletableFuture.runAsync(broker::start, work -> new Thread(work).start());
    } else {
      settings = given;
      brokerUp = CompletableFuture.completedFuture(null);
    }
    clients = new KafkaClients(settings);
    clients.admin().close();
    runtime = resources.add(new StreamsRuntime(settings));
    producer = resources.add(new TopicProducer(clients));
    context = startContext();
    url = serveHttp();
    brokerUp.join();
    runtime.start();
    context.getBean(Announcer.class).start(AdvertisedUrl.of(settings, url.getPort()));
    ViewPlanner view = context.getBean(ViewPlanner.class);
    while (!runtime.ready() || !view.isReady()) {
      if (runtime.failure().isDone()) {
        throw runtime.failure().join();
      }
      Thread.sleep(20);
    }
    LOG.info("Ready. HTTP is at {} and Kafka at {}.", url, clients.bootstrapServers());
  }

  /**
   * Starts Micronaut. This comes before Kafka Streams, so that the probes respond during the wait
   * for a broker.
   */
  private ApplicationContext startContext() {
    Map<String, Object> properties = new HashMap<>();
    properties.put("micronaut.server.host", settings.text("http.host"));
    properties.put("micronaut.server.port", settings.integer("http.port"));
    properties.put("micronaut.server.max-request-size", "17MB");
    properties.put("micronaut.server.max-request-buffer-size", "17MB");
    // A JWT that lists many groups outgrows the default of 8 KiB.
    properties.put("micronaut.server.netty.max-header-size", 32 << 10);
    properties.put("micronaut.health.monitor.enabled", false);
    properties.put("endpoints.all.enabled", false);
    properties.put("endpoints.health.enabled", true);
    properties.put("endpoints.health.details-visible", "ANONYMOUS");
    properties.put("endpoints.health.logging.enabled", false);
    for (String other :
        "disk-space discovery-client discovery-client-health deadlocked-threads".split(" ", -1)) {
      properties.put("endpoints.health." + other + ".enabled", false);
    }
    properties.put("endpoints.prometheus.enabled", true);
    properties.put("endpoints.prometheus.sensitive", false);
    return resources.add(
        ApplicationContext.builder()
            .deduceEnvironment(false)
            .enableDefaultPropertySources(false)
            .banner(false)
            .properties(properties)
            .singletons(OidcSettings.read(settings).stream().toArray())
            .singletons(
                settings, settings.topics(), clients, producer, runtime, runtime.statistics())
            .start());
  }

  private URI serveHttp() {
    String host = settings.text("http.host");
    int port = context.getBean(EmbeddedServer.class).start().getPort();
    String shown = host.equals("0.0.0.0") || host.equals("::") ? "127.0.0.1" : host;
    return AdvertisedUrl.url(shown, port);
  }

  /**
   * Blocks until a signal ends the process, or processing fails for good.
   *
   * @param closeFirst what uses the service, and so must stop before it
   */
  void runUntilStopped(AutoCloseable... closeFirst) {
    for (AutoCloseable user : closeFirst) {
      resources.add(user);
    }
    ServiceException failure = runtime.failure().join();
    close();
    throw failure;
  }

  public URI url() {
    return url;
  }

  public KafkaClients clients() {
    return clients;
  }

  public Topics topics() {
    return settings.topics();
  }

  public TopicProducer producer() {
    return producer;
  }

  public StreamsRuntime runtime() {
    return runtime;
  }

  @Override
  public void close() {
    resources.close();
  }
}
