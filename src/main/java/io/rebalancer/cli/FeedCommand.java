package io.rebalancer.cli;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.history.study.ProgressReporter;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Market;
import io.rebalancer.stream.Settings;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Publishes a price table to the service. */
@Command(
    name = "feed",
    abbreviateSynopsis = true,
    sortOptions = false,
    description = "Publishes a price table to a running service, a snapshot a row.")
final class FeedCommand implements Callable<Integer> {

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster (default localhost:9092).")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--rate",
      paramLabel = "ROWS_PER_SECOND",
      description = "How fast to publish (default: as fast as Kafka takes them).")
  private @Nullable Double rate;

  @Option(names = "--now", description = "Stamp each row with the clock, not with its own date.")
  private boolean now;

  @Option(names = "--market", paramLabel = "FILE.json", description = "Publish this market first.")
  private @Nullable Path market;

  @Option(
      names = "--subscription",
      paramLabel = "FILE.json",
      description = "Publish this subscription first. May be repeated.")
  private List<Path> subscriptions = new ArrayList<>();

  @Mixin private PriceFileOptions files = new PriceFileOptions();

  @Override
  public Integer call() {
    Consumer<String> notes = CommandSupport.notes(spec);
    if (rate != null) {
      CommandSupport.require("--rate", rate, rate > 0, "above 0");
    }
    PriceTable table = files.read(notes);
    if (!now && table.time(table.rows() - 1).isAfter(Instant.now())) {
      notes.accept(
          "The last row, of "
              + table.time(table.rows() - 1)
              + ", lies in the future. The service refuses rows that are more than an hour ahead (--time-zone, --to or --now avoids that).");
    }
    Market offered = market == null ? null : MarketJson.read(market);
    List<SubscriptionDocument> investors =
        subscriptions.stream().map(SubscriptionDocument::read).toList();
    if (offered != null) {
      // Only the service knows the terms of an account that follows a model.
      investors.stream()
          .filter(each -> each.modelId() == null)
          .forEach(each -> each.stated().requireFits(offered));
    }
    Settings settings = Feed.settings(bootstrapServers);
    try (Feed feed = Feed.open(settings, settings.topics().prices())) {
      if (offered != null) {
        feed.publish(offered);
      }
      investors.forEach(feed::publish);
      feed.publish(
          table,
          requireNonNullElse(rate, Double.POSITIVE_INFINITY),
          now,
          new ProgressReporter(notes));
    }
    notes.accept(
        "Published "
            + table.rows()
            + " rows, from "
            + table.day(0)
            + " to "
            + table.day(table.rows() - 1)
            + ", to "
            + settings.topics().prices()
            + ".");
    return 0;
  }
}
