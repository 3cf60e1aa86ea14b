package io.rebalancer.cli;

import io.rebalancer.history.report.Unit;
import io.rebalancer.model.InvalidInputException;
import java.io.PrintWriter;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;

/** Helpers for the commands that read price history: checking a flag's range, and printing. */
final class CommandSupport {

  private CommandSupport() {}

  static void require(String flag, double value, boolean valid, String expected) {
    if (!valid || !Double.isFinite(value)) {
      throw new InvalidInputException(
          flag,
          "is "
              + (Double.isFinite(value) ? Unit.TEXT.show(value) : value)
              + ", but must be "
              + expected);
    }
  }

  /** Writes the result to standard output, and returns the exit code. */
  static int print(CommandSpec spec, String result) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(result);
    if (out.checkError()) {
      throw new IllegalStateException("standard output cannot be written");
    }
    return 0;
  }

  /** Returns a sink that prints each note to standard error. */
  static Consumer<String> notes(CommandSpec spec) {
    return message -> spec.commandLine().getErr().println(Terminal.escape(message));
  }
}
