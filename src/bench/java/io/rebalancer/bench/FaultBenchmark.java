package io.rebalancer.bench;

import io.rebalancer.process.trial.Fault;
import io.rebalancer.process.trial.FaultTrial;
import io.rebalancer.process.trial.TrialPlan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.commons.io.file.PathUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "FaultBenchmark",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    description =
        "Trades with an unreliable broker while two instances of the packaged jar, Kafka and"
            + " PostgreSQL are killed and frozen. It runs on loopback, and stops by itself.")
public final class FaultBenchmark implements Callable<Integer> {
  @Option(names = "--accounts", description = "Accounts that trade.")
  private int accounts = 1_000;

  @Option(names = "--faults", description = "Kills and freezes.")
  private int faults = 200;

  @Option(names = "--sample", description = "Recorded decisions to solve again.")
  private int sample = 2_000;

  @Option(names = "--seed", description = "Of the faults, the accounts and the broker.")
  private long seed = 1;

  @Option(names = "--session-ms", description = "The instances' kafka.session.timeout.ms.")
  private int sessionMillis = 3_000;

  @Option(names = "--transaction-ms", description = "Their kafka.transaction.timeout.ms.")
  private int transactionMillis = 5_000;

  public static void main(String[] args) {
    System.exit(new CommandLine(new FaultBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Path folder = Files.createTempDirectory("rebalancer-faults");
    System.out.printf(
        "%,d accounts, %d faults, seed %d. After a failure, the logs stay in %s%n",
        accounts, faults, seed, folder);
    try {
      FaultTrial.run(folder, plan());
    } catch (Exception | AssertionError e) {
      e.printStackTrace();
      System.out.println("FAILED: see above.");
      return 1;
    }
    PathUtils.deleteDirectory(folder);
    System.out.println("Every check passed.");
    return 0;
  }

  /** A freeze lasts from well within a session's timeout to past a transaction's. */
  private TrialPlan plan() {
    List<List<Fault>> rounds = Fault.randomRounds(faults, transactionMillis * 3 / 2, seed);
    return new TrialPlan(
        accounts, rounds, new TrialPlan.Timeouts(sessionMillis, transactionMillis), sample, seed);
  }
}
