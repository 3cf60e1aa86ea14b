package io.rebalancer.bench;

import io.rebalancer.bench.load.DeskLoad;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "DeskBenchmark",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    description =
        "Times the dashboard's routes and a change of a model, through a real broker on loopback, and stops by itself.")
public final class DeskBenchmark implements Callable<Integer> {
  @Option(names = "--accounts", description = "Accounts of 40 holdings that follow models.")
  private int accounts = 100_000;

  @Option(
      names = "--stay",
      description = "Seconds to wait for a browser, before the model changes.")
  private int staySeconds;

  @Option(names = "--set", description = "A setting of the service, such as partitions=4.")
  private Map<String, String> settings = new HashMap<>();

  public static void main(String[] args) {
    System.exit(new CommandLine(new DeskBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    Runtime runtime = Runtime.getRuntime();
    System.out.printf(
        "%d cores, a heap of %,d MB, %,d accounts%n",
        runtime.availableProcessors(), runtime.maxMemory() >> 20, accounts);
    try (DeskLoad desk = new DeskLoad(accounts, settings)) {
      desk.subscribe();
      desk.timeRoutes();
      desk.timeSnapshots();
      desk.stay(Duration.ofSeconds(staySeconds));
      desk.changeModel();
      desk.timeRoutes();
    }
    System.out.println("\nEvery check passed.");
    return 0;
  }
}
