package io.rebalancer.bench;

import io.rebalancer.bench.load.InvestedAccounts;
import io.rebalancer.bench.load.InvestedService;
import io.rebalancer.bench.load.MassTrade;
import io.rebalancer.bench.load.PriceRows;
import io.rebalancer.bench.load.ScreenedTrackers;
import io.rebalancer.testing.Postgres;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "MassTradeBenchmark",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    description =
        "Makes every account trade at once, through a real broker on loopback, and stops by itself.")
public final class MassTradeBenchmark implements Callable<Integer> {
  @Option(names = "--accounts", description = "Invested accounts with automatic orders.")
  private int accounts = 100_000;

  @Option(names = "--postgres", description = "Keep the record in PostgreSQL, not embedded.")
  private boolean postgres;

  @Option(names = "--set", description = "A setting of the service, such as partitions=4.")
  private Map<String, String> settings = new HashMap<>();

  public static void main(String[] args) {
    System.exit(new CommandLine(new MassTradeBenchmark()).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (postgres) {
      settings.putAll(Postgres.shared().newDatabase());
    }
    ScreenedTrackers workload = new ScreenedTrackers(new InvestedAccounts(PriceRows.minutes()));
    Runtime runtime = Runtime.getRuntime();
    System.out.printf(
        "%d cores, a heap of %,d MB, the record in %s, %,d accounts in %s%n",
        runtime.availableProcessors(),
        runtime.maxMemory() >> 20,
        postgres ? "PostgreSQL" : "the embedded database",
        accounts,
        workload.market());
    try (InvestedService service = new InvestedService(workload, accounts, settings)) {
      new MassTrade(service, workload).run();
    }
    System.out.println("\nEvery check passed.");
    return 0;
  }
}
