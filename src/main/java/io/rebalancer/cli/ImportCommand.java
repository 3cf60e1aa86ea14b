package io.rebalancer.cli;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.positions.ImportNote;
import io.rebalancer.history.positions.ImportResult;
import io.rebalancer.history.positions.ImportedAccount;
import io.rebalancer.history.positions.PositionFiles;
import io.rebalancer.json.SubscriptionTemplate;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.stream.Settings;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Turns brokers' files into subscriptions, and may publish them. */
@Command(
    name = "import",
    abbreviateSynopsis = true,
    sortOptions = false,
    description =
        "Reads brokers' exports of positions or tax lots, and writes one subscription a line.")
final class ImportCommand implements Callable<Integer> {

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE.csv",
      description = "The exports. Files of one account are joined.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--market-id",
      required = true,
      paramLabel = "ID",
      description = "The market that the accounts trade in. Required.")
  private String marketId = "";

  @Option(names = "--model-id", paramLabel = "ID", description = "The model that they follow.")
  private @Nullable String modelId;

  @Option(
      names = "--terms",
      paramLabel = "FILE.json",
      description = "Their own terms: any of a subscription's fields, but no account.")
  private @Nullable Path terms;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "Also publish them to this Kafka cluster, which replaces these accounts.")
  private @Nullable String bootstrapServers;

  @Mixin private ImportFileOptions reading = new ImportFileOptions();

  @Override
  public Integer call() {
    SubscriptionTemplate template =
        new SubscriptionTemplate(
            marketId, modelId, terms == null ? null : ImportFileOptions.bytes(terms));
    ImportResult result =
        PositionFiles.read(files.stream().map(ImportFileOptions::load).toList(), reading.options());
    Consumer<String> notes = CommandSupport.notes(spec);
    result.notes().forEach(note -> notes.accept(note.toString()));
    List<String> errors =
        new ArrayList<>(result.refusals().stream().map(ImportCommand::describe).toList());
    Map<String, byte[]> ready = new LinkedHashMap<>();
    for (ImportedAccount account : result.accounts()) {
      try {
        byte[] document = template.write(account.investorId(), account.account());
        CommandSupport.print(spec, new String(document, StandardCharsets.UTF_8) + "\n");
        if (account.cashStated()) {
          ready.put(account.investorId(), document);
        } else if (bootstrapServers != null) {
          errors.add(
              Cells.quote(account.investorId())
                  + " is not published, since its cash is unknown. State it with --cash.");
        }
      } catch (InvalidInputException e) {
        errors.add(Cells.quote(account.investorId()) + " is refused: " + e.getMessage());
      }
    }
    if (bootstrapServers != null && !template.isComplete()) {
      errors.add("nothing is published without --model-id or --terms.");
      ready.clear();
    } else if (bootstrapServers != null && result.hasRefusedFile()) {
      errors.add("nothing is published, since what was refused may belong to any account.");
      ready.clear();
    } else if (!template.isComplete() && !result.accounts().isEmpty()) {
      notes.accept("These accounts have no terms yet: the service needs --model-id or --terms.");
    }
    errors.forEach(error -> notes.accept("error: " + error));
    if (bootstrapServers != null && !ready.isEmpty()) {
      publish(bootstrapServers, ready, notes);
    }
    return errors.isEmpty() ? ExitCode.OK : ExitCode.USAGE;
  }

  private static String describe(ImportNote refusal) {
    return refusal
        + (refusal.investorId() == null
            ? ""
            : " The account \"" + refusal.investorId() + "\" is refused.");
  }

  private static void publish(
      String servers, Map<String, byte[]> documents, Consumer<String> notes) {
    Settings settings = Feed.settings(servers);
    try (Feed feed = Feed.open(settings, settings.topics().subscriptions())) {
      feed.publishSubscriptions(documents);
    }
    notes.accept(
        "Published %d %s to %s."
            .formatted(
                documents.size(),
                documents.size() == 1 ? "account" : "accounts",
                settings.topics().subscriptions()));
  }
}
