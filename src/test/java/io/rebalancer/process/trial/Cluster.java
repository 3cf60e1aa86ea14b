package io.rebalancer.process.trial;

import io.rebalancer.process.Http;
import io.rebalancer.process.Program;
import io.rebalancer.process.trial.Fault.Kind;
import io.rebalancer.process.trial.Fault.Victim;
import io.rebalancer.stream.Ports;
import io.rebalancer.stream.Settings;
import io.rebalancer.testing.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Two instances, a Kafka broker and PostgreSQL, each a real process on loopback. */
final class Cluster implements AutoCloseable {
  static final int BOOKS = 4;

  private static final List<Victim> INSTANCES = List.of(Victim.INSTANCE_1, Victim.INSTANCE_2);

  private final Path folder;
  private final int kafkaPort = Ports.free();
  private final Postgres database = Postgres.start();
  private final Map<String, String> environment = new HashMap<>();
  private final Map<Victim, Program> programs = new ConcurrentHashMap<>();
  private final Map<Victim, String> urls = new ConcurrentHashMap<>();
  private final Thread onExit = new Thread(this::killPrograms);

  Cluster(Path folder) {
    this.folder = folder;
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  void start(TrialPlan.Timeouts timeouts) throws IOException {
    database.newDatabase().forEach(this::set);
    set("partitions", BOOKS);
    set("threads", 1);
    set("log.library-level", "WARN");
    set("standby-replicas", 1);
    set("startup-wait-seconds", Program.PATIENCE.toSeconds());
    // Commits would take much of two cores that four processes share.
    set("kafka.commit.interval.ms", 250);
    set("kafka.session.timeout.ms", timeouts.sessionMillis());
    set("kafka.transaction.timeout.ms", timeouts.transactionMillis());
    set("embedded.group.min.session.timeout.ms", timeouts.sessionMillis());
    for (Victim victim : List.of(Victim.KAFKA, Victim.INSTANCE_1, Victim.INSTANCE_2)) {
      launch(victim);
    }
    programs.keySet().forEach(this::awaitReady);
  }

  private void set(String setting, Object value) {
    String variable = "REBALANCER_" + setting.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    environment.put(variable, value.toString());
  }

  /** Each process has a folder of its own, with its data and the log of each start. */
  private void launch(Victim victim) throws IOException {
    Path home = Files.createDirectories(folder.resolve(victim.name().toLowerCase(Locale.ROOT)));
    Object[] arguments =
        victim == Victim.KAFKA
            ? new Object[] {"broker", "--broker-port", kafkaPort}
            : new Object[] {"serve", "--bootstrap-servers", kafkaAddress(), "--port", 0};
    programs.put(victim, Program.rebalancer(home, environment, arguments));
  }

  private void awaitReady(Victim victim) {
    Program program = programs.get(victim).awaitReady();
    if (INSTANCES.contains(victim)) {
      urls.put(victim, program.url());
    }
  }

  private String kafkaAddress() {
    return "127.0.0.1:" + kafkaPort;
  }

  Settings clientSettings() {
    return Settings.load(Map.of("kafka.bootstrap.servers", kafkaAddress()));
  }

  /** Of the instances that are running or frozen. */
  List<String> urls() {
    return List.copyOf(urls.values());
  }

  /** A metric, summed over the instances. */
  double total(String metric) throws IOException, InterruptedException {
    double sum = 0;
    for (Victim instance : INSTANCES) {
      sum += Http.metric(programs.get(instance), metric);
    }
    return sum;
  }

  void begin(Fault fault) throws Exception {
    if (fault.victim() == Victim.DATABASE) {
      Runnable harm = fault.kind() == Kind.KILL ? database::kill : database::freeze;
      harm.run();
      return;
    }
    // An instance must outlive the faults of the others.
    Program program = programs.get(fault.victim()).requireAlive();
    if (fault.kind() == Kind.KILL) {
      urls.remove(fault.victim());
      program.kill();
    } else {
      program.freeze();
    }
  }

  /** Returns once the victim is ready again. */
  void end(Fault fault) throws Exception {
    if (fault.victim() == Victim.DATABASE) {
      Runnable mend = fault.kind() == Kind.KILL ? database::restart : database::thaw;
      mend.run();
    } else if (fault.kind() == Kind.KILL) {
      launch(fault.victim());
      awaitReady(fault.victim());
    } else {
      programs.get(fault.victim()).thaw();
    }
  }

  private void killPrograms() {
    programs.values().forEach(Program::kill);
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(onExit);
    killPrograms();
    database.close();
  }
}
