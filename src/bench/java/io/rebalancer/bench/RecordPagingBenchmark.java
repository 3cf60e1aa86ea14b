package io.rebalancer.bench;

import static io.rebalancer.record.query.CrowdedRecord.ACCOUNT;
import static io.rebalancer.record.query.CrowdedRecord.ACCOUNT_DECISIONS;
import static io.rebalancer.record.query.CrowdedRecord.INTERVAL_MILLIS;
import static io.rebalancer.record.query.CrowdedRecord.START;

import io.rebalancer.record.RecordDatabase;
import io.rebalancer.record.TestDatabase;
import io.rebalancer.record.query.CrowdedRecord;
import io.rebalancer.record.query.DecisionQueries;
import io.rebalancer.record.query.DecisionRow;
import io.rebalancer.record.query.PageRequest;
import io.rebalancer.record.query.QueryPlans;
import io.rebalancer.record.query.RecordReader;
import io.rebalancer.record.query.RowKey;
import io.rebalancer.record.query.RowPage;
import io.rebalancer.record.query.TimeRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "RecordPagingBenchmark",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Times a page of one account's decisions in a small record and in a large one.")
public final class RecordPagingBenchmark implements Callable<Integer> {
  private static final int PAGE_ROWS = 100;
  private static final int ACCOUNTS_FOR_ONE_WITH_ORDERS = 10;
  private static final double ALLOWED_RATIO = 3;

  @Parameters(paramLabel = "DATABASE", description = "postgresql or h2. The default is both.")
  private List<TestDatabase> databases = List.of(TestDatabase.POSTGRESQL, TestDatabase.H2);

  @Option(names = "--small", defaultValue = "10000", description = "Decisions in the small record.")
  private long small;

  @Option(names = "--large", defaultValue = "10000000", description = "And in the large one.")
  private long large;

  @Option(
      names = "--pages",
      defaultValue = "500",
      description = "Timed pages of each, after as many untimed ones.")
  private int pages;

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new RecordPagingBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  /** PostgreSQL's files go when this process ends. */
  @Override
  public Integer call() throws IOException {
    if (small % ACCOUNT_DECISIONS != 0 || large % ACCOUNT_DECISIONS != 0) {
      throw new IllegalArgumentException("Each size must be a multiple of " + ACCOUNT_DECISIONS);
    }
    boolean passed = true;
    for (TestDatabase kind : databases) {
      Path folder = Files.createTempDirectory("record-paging");
      try (RecordDatabase few = kind.open(folder.resolve("small"));
          RecordDatabase many = kind.open(folder.resolve("large"))) {
        long start = System.nanoTime();
        CrowdedRecord.fill(few, small, ACCOUNTS_FOR_ONE_WITH_ORDERS);
        CrowdedRecord.fill(many, large, ACCOUNTS_FOR_ONE_WITH_ORDERS);
        System.out.printf("%n%s, filled in %.0f s%n", kind, (System.nanoTime() - start) / 1e9);
        passed &= compare(few, many) <= ALLOWED_RATIO;
        printPlans(many);
      } finally {
        Utils.delete(folder.toFile());
      }
    }
    return passed ? 0 : 1;
  }

  /** Reads from the two in turn, so that a busy moment slows both. Returns the medians' ratio. */
  private double compare(RecordDatabase few, RecordDatabase many) {
    List<RecordReader> readers = List.of(new RecordReader(few), new RecordReader(many));
    double[][] millis = new double[2][2 * pages];
    for (int page = 0; page < 2 * pages; page++) {
      for (int turn = 0; turn < 2; turn++) {
        int which = (page + turn) % 2;
        long start = System.nanoTime();
        readPage(readers.get(which), page);
        millis[which][page] = (System.nanoTime() - start) / 1e6;
      }
    }
    double amongFew = report(small, millis[0]);
    double ratio = report(large, millis[1]) / amongFew;
    System.out.printf("  ratio of the medians: %.2f%n", ratio);
    return ratio;
  }

  private double report(long rows, double[] millis) {
    double[] timed = Arrays.stream(millis).skip(pages).sorted().toArray();
    double median = timed[pages / 2];
    System.out.printf(
        "  among %,d decisions: median %.2f ms, 99th percentile %.2f ms, the very first %.0f ms%n",
        rows, median, timed[pages * 99 / 100], millis[0]);
    return median;
  }

  /** Each page has other parameters, since H2 would answer a repeat from its last result. */
  private static void readPage(RecordReader reader, int page) {
    int skipped = page % (ACCOUNT_DECISIONS - PAGE_ROWS);
    RowKey after = new RowKey(START + skipped * INTERVAL_MILLIS - 1, 0);
    RowPage.Counted<DecisionRow> found =
        new DecisionQueries(reader)
            .page(
                ACCOUNT,
                new TimeRange(START - page, null),
                new PageRequest(false, after, PAGE_ROWS));
    List<DecisionRow> rows = found.page().rows();
    if (found.total() != ACCOUNT_DECISIONS
        || rows.size() != PAGE_ROWS
        || rows.get(0).sequence() != skipped
        || !rows.stream().allMatch(row -> row.orders().size() == 1 && row.fills().size() == 1)) {
      throw new IllegalStateException("Page " + page + " is wrong.");
    }
  }

  /** A page repeats its first three queries for each slice of its rows, and then counts. */
  private static void printPlans(RecordDatabase database) {
    List<String> plans = QueryPlans.of(database, reader -> readPage(reader, 0));
    for (int query : new int[] {0, 1, 2, plans.size() - 1}) {
      System.out.println("\n" + plans.get(query).indent(2).stripTrailing());
    }
  }
}
