package io.rebalancer.bench.solver;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Limits;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A factor market of 2,000 assets, for one second, in a new JVM with a heap of 512 MB. */
public final class LargeMarket {
  private static final int ASSETS = 2_000;

  private LargeMarket() {}

  /** Returns whether every size of account got an allocation. */
  public static boolean run() throws IOException, InterruptedException {
    boolean answered = true;
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Lines.header(List.of("In a new JVM of 512 MB", "Status", "Gap", "ms"));
    for (String lots : new String[] {"30", "300", "3000", "30000"}) {
      ProcessBuilder child =
          new ProcessBuilder(
              java,
              "-Xmx512m",
              "-cp",
              System.getProperty("java.class.path"),
              LargeMarket.class.getName(),
              lots);
      answered &= child.inheritIO().start().waitFor() == 0;
    }
    return answered;
  }

  public static void main(String[] args) {
    Allocation answer =
        new Solver()
            .solve(
                Generated.problem(ASSETS, Integer.parseInt(args[0]), false, Limits.NONE),
                Effort.ofMillis(1000));
    boolean solved = answer.status().isSolved();
    Lines.row(
        List.of(
            answer.investorId(),
            answer.status().name(),
            solved ? Lines.format("%.3f%%", 100 * answer.solver().gap()) : "",
            Lines.format("%.0f", answer.solver().millis())));
    System.exit(solved ? 0 : 1);
  }
}
