package io.rebalancer.cli;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.report.DataReport;
import io.rebalancer.history.report.HtmlReport;
import io.rebalancer.history.report.Report;
import io.rebalancer.history.report.Table;
import io.rebalancer.history.report.TextReport;
import io.rebalancer.history.study.JobRunner;
import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every study: its node limit, and where its report goes. */
final class StudyOptions {

  /** The format of the report on standard output. */
  enum ReportFormat {
    TABLE,
    MARKDOWN,
    CSV,
    JSON
  }

  private static final long DEFAULT_NODES = 20_000;

  @SuppressWarnings("NullAway.Init")
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--node-limit",
      paramLabel = "NODES",
      description =
          "The most nodes of one solve (default ${DEFAULT-VALUE}). More proves more, and takes longer.")
  private long nodeLimit = DEFAULT_NODES;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "For standard output: table (default), markdown, csv (the first table) or json.")
  private ReportFormat format = ReportFormat.TABLE;

  @Option(
      names = "--csv",
      paramLabel = "FILE.csv",
      description = "Write the first table to this file, and each other to FILE-TABLE.csv.")
  private @Nullable Path csv;

  @Option(
      names = "--json",
      paramLabel = "FILE.json",
      description = "Write all tables to this file.")
  private @Nullable Path json;

  @Option(
      names = "--html",
      paramLabel = "FILE.html",
      description = "Where the report with charts goes (default: ${COMMAND-NAME}.html).")
  private @Nullable Path html;

  @Option(names = "--no-html", description = "Write no such report.")
  private boolean noHtml;

  long nodeLimit() {
    CommandSupport.require("--node-limit", (double) nodeLimit, nodeLimit > 0, "1 or more");
    return nodeLimit;
  }

  /**
   * Runs a study and writes its report. Checks the output paths first, so that a typo in one does
   * not waste a long run.
   */
  int run(Function<JobRunner, Report> study) throws IOException {
    if (noHtml && html != null) {
      throw new InvalidInputException("--html", "cannot go with --no-html");
    }
    Path page = noHtml ? null : requireNonNullElse(html, Path.of(spec.name() + ".html"));
    Stream.of(csv, json, page).filter(Objects::nonNull).forEach(StudyOptions::requireWritable);
    Report report = study.apply(JobRunner.onEveryCore(CommandSupport.notes(spec)));
    Table first = report.tables().get(0);
    if (csv != null) {
      String stem = csv.toString().replaceFirst("(?i)\\.csv$", "");
      for (Table table : report.tables()) {
        write(
            table.name().equals(first.name()) ? csv : Path.of(stem + "-" + table.name() + ".csv"),
            DataReport.csv(table));
      }
    }
    if (json != null) {
      write(json, DataReport.json(report));
    }
    if (page != null) {
      write(page, HtmlReport.write(report));
    }
    return CommandSupport.print(
        spec,
        switch (format) {
          case TABLE -> TextReport.plain(report);
          case MARKDOWN -> TextReport.markdown(report);
          case CSV -> DataReport.csv(first);
          case JSON -> DataReport.json(report);
        });
  }

  private static void requireWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    boolean writable =
        Files.exists(file)
            ? Files.isWritable(file) && !Files.isDirectory(file)
            : folder != null && Files.isDirectory(folder) && Files.isWritable(folder);
    if (!writable) {
      throw new InvalidInputException(
          "",
          file
              + " cannot be written. Name a file in a folder that exists and that you may write to.");
    }
  }

  private void write(Path file, String text) throws IOException {
    Files.writeString(file, text);
    CommandSupport.notes(spec).accept("Wrote " + file + ".");
  }
}
