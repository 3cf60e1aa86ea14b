package io.rebalancer.bench.load;

import io.rebalancer.cli.Service;
import io.rebalancer.stream.Settings;
import io.rebalancer.stream.Statistics;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The running instances of one service. The first starts in this JVM, where its counters and its
 * heap can be read. Later ones are processes, so that they pay for a cold JVM.
 */
final class Instances implements AutoCloseable {
  private static final String FIRST = "first";

  private final LoopbackKafka kafka;
  private final Deque<ServiceProcess> processes = new ArrayDeque<>();
  private @Nullable Service local;

  Instances(LoopbackKafka kafka) {
    this.kafka = kafka;
    // Measuring the heap stops this JVM for a full GC, which must not end a session.
    local =
        Service.start(
            Settings.load(kafka.settingsOf(FIRST))
                .with("kafka.session.timeout.ms", "60000")
                .with("kafka.transaction.timeout.ms", "60000"));
  }

  boolean isLocal() {
    return local != null;
  }

  Statistics statistics() {
    return local().runtime().statistics();
  }

  URI localUrl() {
    return local().url();
  }

  private Service local() {
    if (local == null) {
      throw new IllegalStateException("The instance in this JVM has been stopped.");
    }
    return local;
  }

  long backlog() {
    return (local == null ? 0 : statistics().backlog())
        + processes.stream().mapToLong(ServiceProcess::backlog).sum();
  }

  void requireAlive() {
    if (local != null && local.runtime().failure().isDone()) {
      throw local.runtime().failure().join();
    }
    processes.forEach(ServiceProcess::requireAlive);
  }

  /** Starts the stopped first instance again, on its own data folder. */
  void restartFirst() throws IOException {
    processes.push(ServiceProcess.ofThisBuild(kafka.settingsOf(FIRST)));
  }

  /** Starts another instance, on an empty data folder. */
  void add() throws IOException {
    processes.push(ServiceProcess.ofThisBuild(kafka.settingsOf("instance" + processes.size())));
  }

  void stopNewest() {
    if (!processes.isEmpty()) {
      processes.pop().close();
    } else if (local != null) {
      local.close();
      local = null;
    }
  }

  @Override
  public void close() {
    while (local != null || !processes.isEmpty()) {
      stopNewest();
    }
  }
}
