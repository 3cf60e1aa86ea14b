package io.rebalancer.bench;

import io.rebalancer.bench.load.InvestedAccounts;
import io.rebalancer.bench.load.InvestedService;
import io.rebalancer.bench.load.InvestedSnapshots;
import io.rebalancer.bench.load.InvestedTicks;
import io.rebalancer.bench.load.Overload;
import io.rebalancer.bench.load.PaperAccounts;
import io.rebalancer.bench.load.PaperService;
import io.rebalancer.bench.load.PaperSnapshots;
import io.rebalancer.bench.load.PaperTicks;
import io.rebalancer.bench.load.PriceRows;
import io.rebalancer.bench.load.Recovery;
import io.rebalancer.bench.load.ReleaseComparison;
import io.rebalancer.bench.load.WeekOfFills;
import io.rebalancer.bench.load.Workload;
import io.rebalancer.process.Release;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "LoadBenchmark",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    description = "Loads the whole service through a real broker on loopback, and stops by itself.")
public final class LoadBenchmark implements Callable<Integer> {
  /** The parts run in this order. The first three share one service. */
  private enum Part {
    SNAPSHOTS,
    HEAP,
    RECOVERY,
    TICKS,
    RELEASE,
    PAPER_SNAPSHOTS,
    PAPER_TICKS,
    OVERLOAD
  }

  private enum Prices {
    US40,
    HK83,
    GENERATED
  }

  @Parameters(
      paramLabel = "PART",
      defaultValue = "SNAPSHOTS",
      description = {
        "With invested accounts: snapshots, heap, recovery, ticks.",
        "Under the paper's model: release, paper_snapshots, paper_ticks, overload."
      })
  private Set<Part> parts;

  @Option(
      names = "--accounts",
      defaultValue = "100000",
      description = "Invested accounts for snapshots, heap and recovery.")
  private int accounts;

  @Option(
      names = "--length",
      defaultValue = "20",
      description = "Timed snapshots, seconds of paper_ticks, or minutes of overload.")
  private int length;

  @Option(
      names = "--untimed",
      defaultValue = "10",
      description = "Snapshots of invested accounts between the first and the timed ones.")
  private int untimed;

  @Option(
      names = "--scip",
      defaultValue = "40",
      description = "Problems for SCIP, of up to 5 s. The variable SCIP may name its command.")
  private int scipSample;

  @Option(names = "--alone", description = "Leave out the baselines of snapshots and paper loads.")
  private boolean alone;

  @Option(names = "--fills", defaultValue = "25", description = "Fills an account, for heap.")
  private int fills;

  @Option(
      names = "--filled",
      defaultValue = "20000",
      description = "Accounts that get those fills.")
  private int filled;

  @Option(names = "--tick-accounts", defaultValue = "1000", description = "Accounts for ticks.")
  private int tickAccounts;

  @Option(names = "--tick-seconds", defaultValue = "120", description = "Seconds of timed ticks.")
  private int tickSeconds;

  @Option(
      names = "--investors",
      description = "Accounts under the paper's model: 100 for paper_ticks, else 10,000.")
  private Integer investors;

  @Option(
      names = "--warm-up",
      description =
          "Seconds for the JIT compiler: 30 for ticks, 45 for each build of release, and at most"
              + " 120 for the other paper loads.")
  private Integer warmUp;

  @Option(names = "--release-jar", description = "The jar for release, if not release 1's.")
  private Path releaseJar;

  @Option(
      names = "--prices",
      defaultValue = "US40",
      description = "${COMPLETION-CANDIDATES}. HK83 is daily, and only for the paper's model.")
  private Prices prices;

  @Option(names = "--set", description = "A setting of the service, such as partitions=4.")
  private Map<String, String> settings = new HashMap<>();

  private boolean passed = true;

  private interface Load {
    void run() throws Exception;
  }

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new LoadBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() {
    Runtime runtime = Runtime.getRuntime();
    System.out.printf(
        "%d cores, a heap of %,d MB%n", runtime.availableProcessors(), runtime.maxMemory() >> 20);
    if (EnumSet.range(Part.SNAPSHOTS, Part.RECOVERY).stream().anyMatch(parts::contains)) {
      attempt(this::invested);
    }
    run(Part.TICKS, this::ticks);
    run(Part.RELEASE, this::release);
    for (Part part : EnumSet.range(Part.PAPER_SNAPSHOTS, Part.OVERLOAD)) {
      run(part, () -> paper(part));
    }
    System.out.println(passed ? "\nEvery check passed." : "\nFAILED: see above.");
    return passed ? 0 : 1;
  }

  private void run(Part part, Load load) {
    if (parts.contains(part)) {
      System.out.printf("%n%s%n", part);
      attempt(load);
    }
  }

  /** A part that fails does not cost a long run the results of the others. */
  private void attempt(Load load) {
    try {
      load.run();
    } catch (Exception e) {
      passed = false;
      System.out.print(Utils.stackTrace(e));
    }
  }

  private void invested() throws Exception {
    try (InvestedService service = investedService(accounts)) {
      service.subscribe();
      run(
          Part.SNAPSHOTS,
          () -> passed &= new InvestedSnapshots(service).run(untimed, length, !alone, scipSample));
      run(Part.HEAP, () -> passed &= WeekOfFills.run(service, fills, Math.min(filled, accounts)));
      run(Part.RECOVERY, () -> passed &= new Recovery(service).run());
    }
  }

  private void ticks() throws Exception {
    try (InvestedService service = investedService(tickAccounts)) {
      service.subscribe();
      passed &= new InvestedTicks(service).run(warmUpOr(30), Duration.ofSeconds(tickSeconds));
    }
  }

  private InvestedService investedService(int count) throws Exception {
    Workload workload = new InvestedAccounts(minutes());
    System.out.printf("%,d invested accounts in %s%n", count, workload.market());
    return new InvestedService(workload, count, settings);
  }

  private void release() throws Exception {
    Path jar = releaseJar != null ? releaseJar : Release.RELEASE_1.jar();
    int count = Objects.requireNonNullElse(investors, 10_000);
    new ReleaseComparison(paperAccounts(count), count, warmUpOr(45), length).run(jar, settings);
  }

  private void paper(Part part) throws Exception {
    int count = Objects.requireNonNullElse(investors, part == Part.PAPER_TICKS ? 100 : 10_000);
    try (PaperService service =
        new PaperService(paperAccounts(count), count, warmUpOr(120), settings)) {
      switch (part) {
        case PAPER_SNAPSHOTS -> PaperSnapshots.run(service, length, !alone);
        case PAPER_TICKS -> PaperTicks.run(service, length, !alone);
        default -> Overload.run(service, length);
      }
    }
  }

  private Workload paperAccounts(int count) {
    Workload workload =
        prices == Prices.HK83 ? PaperAccounts.inHongKong() : PaperAccounts.on(minutes());
    System.out.printf("%,d accounts under the paper's model in %s%n", count, workload.market());
    return workload;
  }

  private PriceRows minutes() {
    return prices == Prices.GENERATED ? PriceRows.generated() : PriceRows.minutes();
  }

  private Duration warmUpOr(int seconds) {
    return Duration.ofSeconds(Objects.requireNonNullElse(warmUp, seconds));
  }
}
