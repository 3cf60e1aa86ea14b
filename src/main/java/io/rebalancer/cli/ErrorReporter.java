package io.rebalancer.cli;

import io.rebalancer.json.Spelling;
import io.rebalancer.model.InvalidInputException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into one line on standard error and an exit code. */
final class ErrorReporter {
  private ErrorReporter() {}

  /** Prints a failure, prefixed with where it occurred, and returns its exit code. */
  static int report(PrintWriter err, String where, Throwable failure) {
    err.println("error: " + Terminal.escape(where + describe(failure)));
    return failure instanceof InvalidInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  static int reportUsage(ParameterException fault) {
    CommandLine command = fault.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("error: " + Terminal.escape(describe(fault)));
    String suggestion =
        fault instanceof UnmatchedArgumentException unknown ? suggestion(unknown) : null;
    if (suggestion != null) {
      err.println("Did you mean " + suggestion + "?");
    }
    if (command.getParent() == null) {
      command.usage(err);
    } else {
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return ExitCode.USAGE;
  }

  /**
   * Suggests the nearest flag or command. Picocli's own suggestions are too loose: they need only
   * share a few letters with what was typed.
   */
  private static @Nullable String suggestion(UnmatchedArgumentException fault) {
    if (fault.getUnmatched().isEmpty()) {
      return null;
    }
    String typed = fault.getUnmatched().get(0).split("=", 2)[0];
    CommandSpec command = fault.getCommandLine().getCommandSpec();
    return Spelling.nearest(
        typed, (typed.startsWith("-") ? command.optionsMap() : command.subcommands()).keySet());
  }

  private static String describe(Throwable failure) {
    if (failure instanceof UncheckedIOException && failure.getCause() != null) {
      return describe(failure.getCause());
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory: give Java a larger heap, as in java -Xmx2g -jar";
    }
    if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + " does not exist";
    }
    if (failure instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    String message = failure.getMessage();
    return message == null || message.isBlank()
        ? "an internal fault (" + failure.getClass().getSimpleName() + ")"
        : message;
  }
}
