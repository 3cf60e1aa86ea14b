package io.rebalancer.bench.solver;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.file.PathUtils;

/**
 * An installed {@code scip} command. The time is the one that it reports, which leaves out its
 * start and the reading of the model.
 */
final class ScipProgram {
  private static final Pattern STATUS = Pattern.compile("SCIP Status +: .*\\[(.+)]");
  private static final Pattern SECONDS = Pattern.compile("Solving Time \\(sec\\) : (\\S+)");
  private static final Pattern VALUE = Pattern.compile("^x(\\d+) +(\\S+)", Pattern.MULTILINE);
  private static final List<String> PROOFS =
      List.of("optimal solution found", "infeasible", "gap limit reached", "dual limit reached");

  /** How long it may overrun its time limit before it is killed. */
  private static final long GRACE_MILLIS = 30_000;

  private ScipProgram() {}

  static MixedIntegerProgram.Result solve(
      String command, MixedIntegerProgram program, String parameters, double millis) {
    try {
      Path folder = Files.createTempDirectory("rebalancer-scip");
      try {
        Files.writeString(folder.resolve("model.lp"), lpFile(program));
        Files.writeString(
            folder.resolve("scip.set"), parameters + "\nlimits/time=" + millis / 1000 + "\n");
        return result(run(command, folder, millis), program.variables.size());
      } finally {
        PathUtils.deleteDirectory(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String run(String command, Path folder, double millis) throws IOException {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(command, "-s", "scip.set", "-f", "model.lp")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    long patience = (long) millis + GRACE_MILLIS;
    process.onExit().completeOnTimeout(process, patience, TimeUnit.MILLISECONDS).join();
    process.destroyForcibly();
    return Files.readString(log);
  }

  private static MixedIntegerProgram.Result result(String log, int variables) {
    Matcher status = STATUS.matcher(log);
    Matcher seconds = SECONDS.matcher(log);
    if (!status.find() || !seconds.find()) {
      throw new IllegalStateException("SCIP gave no result:\n" + log);
    }
    List<Double> values = new ArrayList<>();
    if (log.contains("\nobjective value:")) {
      // It prints only the variables that are not 0.
      values.addAll(Collections.nCopies(variables, 0.0));
      VALUE
          .matcher(log)
          .results()
          .forEach(
              each -> values.set(Integer.parseInt(each.group(1)), Double.valueOf(each.group(2))));
    }
    return new MixedIntegerProgram.Result(
        PROOFS.contains(status.group(1)), values, 1000 * Double.parseDouble(seconds.group(1)));
  }

  /** The LP format doubles the quadratic terms of an objective. */
  private static String lpFile(MixedIntegerProgram program) {
    StringBuilder text = new StringBuilder("Minimize\n obj: ");
    text.append(sum(program.linear)).append(signed(program.constant)).append(" constant\n");
    if (!program.products.isEmpty()) {
      text.append(" + [");
      for (MixedIntegerProgram.Product product : program.products) {
        text.append(signed(2 * product.coefficient()))
            .append(" x%d * x%d\n".formatted(product.first(), product.second()));
      }
      text.append(" ] / 2\n");
    }
    text.append("Subject To\n");
    program.rows.forEach(row -> text.append(constraints(row)));
    text.append("Bounds\n constant = 1\n");
    StringBuilder integers = new StringBuilder("Generals\n");
    for (int i = 0; i < program.variables.size(); i++) {
      MixedIntegerProgram.Variable variable = program.variables.get(i);
      text.append("%s <= x%d <=%s\n".formatted(signed(variable.low()), i, signed(variable.high())));
      if (variable.integer()) {
        integers.append(" x").append(i).append('\n');
      }
    }
    return text.append(integers).append("End\n").toString();
  }

  private static String constraints(MixedIntegerProgram.Row row) {
    String sum = row.terms().isEmpty() ? " 0 constant" : sum(row.terms());
    if (row.low() == row.high()) {
      return sum + " =" + signed(row.low()) + "\n";
    }
    return (Double.isFinite(row.low()) ? sum + " >=" + signed(row.low()) + "\n" : "")
        + (Double.isFinite(row.high()) ? sum + " <=" + signed(row.high()) + "\n" : "");
  }

  private static String sum(Map<Integer, Double> terms) {
    StringBuilder sum = new StringBuilder();
    terms.forEach((index, factor) -> sum.append(signed(factor)).append(" x" + index + "\n"));
    return sum.toString();
  }

  private static String signed(double number) {
    return (number < 0 ? " -" : " +") + Math.abs(number);
  }
}
