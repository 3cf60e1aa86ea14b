package io.rebalancer.cli;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.Repartitioning;
import io.rebalancer.stream.Settings;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "repartition",
    sortOptions = false,
    description = {
      "Changes the number of books of a stopped service, and keeps all its state.",
      "If it is interrupted, run it again."
    })
final class RepartitionCommand implements Callable<Integer> {
  private static final int MAX_BOOKS = 5_000;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      required = true,
      description = "The new number of books.")
  private int books;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description =
          "The service's Kafka cluster. Without it, the embedded broker's data is changed.")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where the embedded broker keeps its topics (default ./data).")
  private @Nullable String dataDir;

  @Override
  public Integer call() throws InterruptedException {
    CommandSupport.require(
        "--partitions", books, books >= 1 && books <= MAX_BOOKS, "from 1 to " + MAX_BOOKS);
    Map<String, String> overrides = new HashMap<>();
    BrokerOptions.put(overrides, "kafka.bootstrap.servers", bootstrapServers);
    BrokerOptions.put(overrides, "data-dir", dataDir);
    Settings settings = Settings.load(overrides);
    Logging.apply(settings);
    if (settings.text("kafka.bootstrap.servers").isEmpty()) {
      runOnEmbeddedBroker(settings);
    } else {
      Repartitioning.run(settings, books, CommandSupport.notes(spec));
    }
    String unit = books == 1 ? "book" : "books";
    return CommandSupport.print(spec, "The service has %d %s.%n".formatted(books, unit));
  }

  private void runOnEmbeddedBroker(Settings settings) throws InterruptedException {
    if (!EmbeddedBroker.hasData(settings)) {
      throw new InvalidInputException(
          "",
          "The folder "
              + settings.text("data-dir")
              + " holds no broker's topics: give the service's --data-dir or --bootstrap-servers.");
    }
    // Every write is synced, so that a power cut cannot lose a copy whose original is deleted.
    Settings own =
        settings.with("broker.port", "0").with("embedded.log.flush.interval.messages", "1");
    try (EmbeddedBroker broker = new EmbeddedBroker(own)) {
      broker.start();
      Repartitioning.run(
          own.with("kafka.bootstrap.servers", broker.address()), books, CommandSupport.notes(spec));
    }
  }
}
