package io.rebalancer.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. Results go to standard output and all else to standard error, both in UTF-8. */
@Command(
    name = "rebalancer",
    description = "Turns prices into proved whole-lot portfolio allocations.",
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:It ran. INFEASIBLE is an answer.", "1:It failed.", "2:Bad input."})
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          SolveCommand.class,
          ServeCommand.class,
          DemoCommand.class,
          BrokerCommand.class,
          RepartitionCommand.class,
          ImportCommand.class,
          FeedCommand.class,
          EstimateCommand.class,
          BacktestCommand.class,
          FrontierCommand.class,
          LotSensitivityCommand.class,
          ExperimentsCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
  }

  /** Runs one command, and returns its exit code. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = new CommandLine(new Main());
    commandsFor(args).forEach(line::addSubcommand);
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((fault, given) -> ErrorReporter.reportUsage(fault))
        .setExecutionExceptionHandler(
            (fault, command, parsed) -> ErrorReporter.report(err, "", fault));
    try {
      return line.execute(args);
    } catch (VirtualMachineError | LinkageError e) {
      return ErrorReporter.report(err, "", e);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Returns only the named command, or all if none is named. Setting up the others slows startup.
   */
  private static List<Class<?>> commandsFor(String... args) {
    for (Class<?> command : COMMANDS) {
      if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"rebalancer " + (version == null ? "(not packaged)" : version)};
    }
  }
}
