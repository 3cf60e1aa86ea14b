package io.rebalancer.bench.load;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.cli.Service;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Statistics;
import java.io.File;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/**
 * The whole service and its broker in this process, with every investor subscribed and answered
 * once. The investors must publish every answer.
 */
public final class PaperService implements AutoCloseable {
  private static final long WARM_UP_WINDOW_MILLIS = 10_000;
  private static final double SETTLED_COMPILER_SHARE = 0.1;

  final Workload workload;
  final int investors;
  final Settings settings;
  final Service service;
  final AnswerLatencies answers;
  final long emptyHeap;

  private final Duration longestWarmUp;
  private final Path folder;
  private final TopicListener outputListener;
  private long lastDue;
  private int step;

  public PaperService(
      Workload workload, int investors, Duration longestWarmUp, Map<String, String> overrides)
      throws IOException {
    this.longestWarmUp = longestWarmUp;
    this.workload = workload;
    this.investors = investors;
    folder = Files.createTempDirectory("rebalancer-load");
    Map<String, String> all = new HashMap<>(overrides);
    all.putAll(Map.of("data-dir", folder.toString(), "kafka.bootstrap.servers", ""));
    all.putAll(Map.of("http.port", "0", "broker.port", "0"));
    // With the default lag, a long run would keep an hour of allocations on disk.
    Settings given = Settings.load(Map.of("compaction-lag-seconds", "60"), all);
    service = Service.start(given);
    settings = given.with("kafka.bootstrap.servers", service.clients().bootstrapServers());
    answers = new AnswerLatencies(investors);
    outputListener =
        new TopicListener(service.clients(), service.topics().allocations(), answers::accept);
    emptyHeap = heap();
    send(service.topics().markets(), null, MarketJson.write(workload.market()));
    snapshot(System.currentTimeMillis());
    for (int i = 0; i < investors; i++) {
      send(
          service.topics().subscriptions(),
          Integer.toString(i),
          SubscriptionJson.write(workload.investor(i)));
    }
    awaitAnswers();
    answers.take();
  }

  /** The send is not checked: a lost record shows as an answer that never comes. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void send(String topic, String key, byte[] value) {
    service.producer().send(topic, key, value);
  }

  /** The row of prices that the last snapshot had. */
  int lastStep() {
    return step - 1;
  }

  /** Sends the next row of prices. */
  void snapshot(long due) {
    lastDue = Math.max(due, lastDue + 1);
    answers.expect(lastDue);
    send(
        service.topics().prices(),
        null,
        PriceJson.write(PriceUpdate.snapshot(workload.prices(step++), lastDue)));
  }

  /** The milliseconds from a snapshot to the last investor's committed answer. */
  long round() {
    long start = System.currentTimeMillis();
    snapshot(start);
    awaitAnswers();
    return System.currentTimeMillis() - start;
  }

  /**
   * Repeats some load until the JIT compiler is nearly idle. On two busy cores that takes a minute
   * or two, during which the compiler uses one of them.
   */
  void warmUp(Runnable load) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long start = System.currentTimeMillis();
    long now = start;
    double share = 1;
    while (share > SETTLED_COMPILER_SHARE && now - start < longestWarmUp.toMillis()) {
      long since = now;
      long compiling = compiler.getTotalCompilationTime();
      for (; now - since < WARM_UP_WINDOW_MILLIS; now = System.currentTimeMillis()) {
        load.run();
      }
      share = (double) (compiler.getTotalCompilationTime() - compiling) / (now - since);
    }
    awaitAnswers();
    answers.take();
    ResultTable.line(
        "warm-up", "%d s, and the compiler is %.0f%% busy", (now - start) / 1000, 100 * share);
  }

  void awaitAnswers() {
    outputListener.await(answers::allUpToDate);
  }

  /**
   * The bytes of the keys and values that the work commits to the changelog, before compression.
   */
  long changelogBytes(Runnable work) {
    AtomicLong bytes = new AtomicLong();
    try (TopicListener changelog =
        new TopicListener(
            service.clients(),
            service.topics().changelog(),
            record -> bytes.addAndGet(record.serializedKeySize() + record.serializedValueSize()))) {
      work.run();
    }
    return bytes.get();
  }

  /**
   * The number of allocations that were written but never committed. Call it after the runtime is
   * closed.
   */
  long abortedAllocations() {
    Waiter.sleep(2_000);
    return statistics().published() - answers.records();
  }

  Statistics statistics() {
    return service.runtime().statistics();
  }

  /** Checks the sampled answers against the rules, and against cold solves at the same prices. */
  void check(Map<String, Double> prices) {
    List<byte[]> sample = answers.sample();
    for (int i = 0; i < sample.size(); i++) {
      Allocation live = AllocationJson.read(sample.get(i));
      Problem problem = Problem.of(workload.market(), prices, workload.investor(i));
      Allocation cold = new Solver().solve(problem, Effort.ofNodes(20_000));
      if (!agree(problem, live, cold)) {
        throw new IllegalStateException("The service said " + live + "\nA cold solve said " + cold);
      }
    }
    ResultTable.line(
        "answers that keep every rule and match a cold solve", "%d of %<d", sample.size());
  }

  private static boolean agree(Problem problem, Allocation live, Allocation cold) {
    if (!live.status().isSolved() || !cold.status().isSolved()) {
      return live.status() == cold.status();
    }
    Portfolio portfolio = Portfolio.of(problem, problem.withPrevious(live.shares()).previous());
    double noise = 1 + 1e-9;
    return portfolio.violations().isEmpty()
        && cold.solver().lowerBound() <= portfolio.variance() * noise
        && live.solver().lowerBound() <= cold.figures().variance() * noise;
  }

  /** The live heap of the service, its broker and this benchmark together. */
  static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** What a topic takes on the broker's disk, compressed. */
  long diskBytes(String topic) throws IOException {
    return bytesAppendedSince(Map.of(), topic);
  }

  /**
   * The bytes appended to a topic since {@link #segments} gave {@code before}. Compaction meanwhile
   * does not reduce it.
   */
  long bytesAppendedSince(Map<File, Long> before, String topic) throws IOException {
    return segments(topic).entrySet().stream()
        .mapToLong(now -> Math.max(0, now.getValue() - before.getOrDefault(now.getKey(), 0L)))
        .sum();
  }

  Map<File, Long> segments(String topic) throws IOException {
    try (Stream<Path> partitions = Files.list(folder.resolve("broker/logs"))) {
      return partitions
          .filter(partition -> partition.getFileName().toString().startsWith(topic + "-"))
          .flatMap(
              partition ->
                  Stream.of(partition.toFile().listFiles((dir, name) -> name.endsWith(".log"))))
          .collect(Collectors.toMap(file -> file, File::length));
    }
  }

  @Override
  public void close() throws IOException {
    try (service) {
      outputListener.close();
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }
}
