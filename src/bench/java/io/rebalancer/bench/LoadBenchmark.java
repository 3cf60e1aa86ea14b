package io.rebalancer.bench;

import io.rebalancer.bench.load.Overload;
import io.rebalancer.bench.load.PaperAccounts;
import io.rebalancer.bench.load.PriceRows;
import io.rebalancer.bench.load.ServiceUnderLoad;
import io.rebalancer.bench.load.Snapshots;
import io.rebalancer.bench.load.Ticks;
import io.rebalancer.bench.load.Workload;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "LoadBenchmark",
    mixinStandardHelpOptions = true,
    description = "Loads the whole service through a real broker on loopback, and stops by itself.")
public final class LoadBenchmark implements Callable<Integer> {
  private enum Load {
    SNAPSHOTS,
    TICKS,
    OVERLOAD
  }

  private enum Prices {
    US40,
    HK83,
    GENERATED
  }

  @Parameters(defaultValue = "SNAPSHOTS", description = "${COMPLETION-CANDIDATES}")
  private Load load;

  @Option(names = "--prices", defaultValue = "US40", description = "${COMPLETION-CANDIDATES}")
  private Prices prices;

  @Option(names = "--investors", description = "Default: 100 for ticks, else 10,000.")
  private Integer investors;

  @Option(
      names = "--length",
      defaultValue = "20",
      description = "Rounds of snapshots, seconds of ticks or minutes of overload. Default: 20.")
  private int length;

  @Option(
      names = "--warm-up",
      defaultValue = "120",
      description = "The most seconds to wait for the JIT compiler to settle. Default: 120.")
  private int warmUp;

  @Option(names = "--alone", description = "Leave out the bare solves, pass-through and SCIP.")
  private boolean alone;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new LoadBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Workload workload =
        prices == Prices.HK83
            ? PaperAccounts.inHongKong()
            : PaperAccounts.on(prices == Prices.US40 ? PriceRows.minutes() : PriceRows.generated());
    int count = Objects.requireNonNullElse(investors, load == Load.TICKS ? 100 : 10_000);
    Runtime runtime = Runtime.getRuntime();
    System.out.printf(
        "%s: %,d investors in %s, %d cores, a heap of %,d MB%n",
        load, count, workload.market(), runtime.availableProcessors(), runtime.maxMemory() >> 20);
    try (ServiceUnderLoad harness =
        new ServiceUnderLoad(workload, count, Duration.ofSeconds(warmUp))) {
      switch (load) {
        case SNAPSHOTS -> Snapshots.run(harness, length, !alone);
        case TICKS -> Ticks.run(harness, length, !alone);
        case OVERLOAD -> Overload.run(harness, length);
      }
    }
    return 0;
  }
}
