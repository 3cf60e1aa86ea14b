package io.rebalancer.process.trial;

import static io.rebalancer.process.trial.Audit.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Trades with an unreliable broker through kills and freezes, and then checks every order, account
 * and decision.
 */
public final class FaultTrial {
  private final Cluster cluster;
  private final Trading trading;
  private final Api api;
  private final long start = System.nanoTime();

  private FaultTrial(Cluster cluster, Trading trading, Api api) {
    this.cluster = cluster;
    this.trading = trading;
    this.api = api;
  }

  /** Throws unless every check passes. The folder gets the data and the log of every process. */
  public static void run(Path folder, TrialPlan plan) throws Exception {
    try (Cluster cluster = new Cluster(folder)) {
      cluster.start(plan.timeouts());
      Api api = new Api(cluster::urls);
      try (Approver approver = new Approver(api, plan.seed());
          Trading trading =
              new Trading(cluster.clientSettings(), plan.accounts(), plan.seed(), approver)) {
        FaultTrial trial = new FaultTrial(cluster, trading, api);
        trial.inflict(plan.rounds());
        trial.finishTrading(approver);
        trial.audit(approver);
        trial.solveAgain(plan.sample(), plan.seed(), folder);
      }
    }
  }

  /** A round starts only once every book sends orders again, so that no fault finds them idle. */
  private void inflict(List<List<Fault>> rounds) throws Exception {
    trading.awaitOrdersSince(Instant.now());
    int opening = trading.orders();
    int faults = 0;
    int duringFaults = 0;
    for (List<Fault> round : rounds) {
      int before = trading.orders();
      inflictTogether(round);
      int during = trading.orders() - before;
      trading.awaitOrdersSince(Instant.now());
      faults += round.size();
      duringFaults += during;
      report("%d faults, %,d orders, %,d in %s", faults, trading.orders(), during, round);
    }
    int orders = trading.orders() - opening;
    report(
        "%,d orders for each fault, %,d of them during it", orders / faults, duringFaults / faults);
    assertThat(duringFaults).as("orders during the faults").isGreaterThanOrEqualTo(faults);
  }

  private void inflictTogether(List<Fault> round) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(round.size());
    try {
      List<Callable<Fault>> work =
          round.stream().<Callable<Fault>>map(fault -> () -> inflict(fault)).toList();
      for (Future<Fault> outcome : threads.invokeAll(work)) {
        outcome.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  private Fault inflict(Fault fault) throws Exception {
    Thread.sleep(fault.delayMillis());
    cluster.begin(fault);
    Instant down = Instant.now();
    Thread.sleep(fault.millis());
    if (fault.victim() == Fault.Victim.DATABASE) {
      // Trading must go on without the database.
      trading.awaitOrdersSince(down);
    }
    cluster.end(fault);
    return fault;
  }

  private void finishTrading(Approver approver) throws Exception {
    approver.close();
    trading.stopFeeds();
    // No order goes out after the answer to a pause.
    api.pause(TrialMarket.ID);
    trading.finish();
  }

  private void audit(Approver approver) {
    Audit audit = new Audit(trading, api);
    int cut = audit.checkBatches();
    approver.granted.forEach(audit::checkApproval);
    trading.accounts.values().forEach(account -> eventually(() -> audit.checkAccount(account)));
    eventually(
        () -> assertThat(cluster.total("rebalancer_open_orders")).as("open orders").isZero());
    eventually(audit::checkRecordedOrders);
    for (BrokerAccount account : trading.accounts.values()) {
      eventually(() -> audit.checkRecordedDecisions(account));
      eventually(() -> audit.checkRecordedActivity(account));
    }
    report(
        "%,d accounts are exact, and the record has all %,d orders, of which %,d ended unfilled or in part",
        trading.accounts.size(),
        trading.orders(),
        trading.broker.orders.values().stream().filter(order -> order.reason != null).count());
    report(
        "approvals: %,d granted (%,d cut to fit the cash), %,d refused, %,d retries",
        approver.granted.size(), cut, approver.refused.get(), approver.retried.get());
  }

  private void solveAgain(int sample, long seed, Path folder) throws Exception {
    List<String> decisions = new ArrayList<>();
    for (BrokerAccount account : trading.accounts.values()) {
      for (long sequence : account.batches.keySet()) {
        decisions.add("/subscriptions/" + account.id + "/decisions/" + sequence);
      }
    }
    Collections.shuffle(decisions, new Random(seed));
    List<String> chosen = decisions.subList(0, Math.min(sample, decisions.size()));
    SecondSolve.check(chosen, api, folder);
    report("solve reaches the same loss on %,d of %,d decisions", chosen.size(), decisions.size());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void report(String format, Object... values) {
    long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
    System.out.printf("[%4d s] %s%n", seconds, format.formatted(values));
  }
}
