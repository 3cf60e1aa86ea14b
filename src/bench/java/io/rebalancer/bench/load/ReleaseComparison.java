package io.rebalancer.bench.load;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.PriceJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.stream.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Times the same snapshots in this build and in an earlier release, for accounts that publish every
 * answer. Each runs alone, as a process with its own defaults and a new broker. The release goes
 * second, so it is the one that finds the broker's code compiled.
 */
public final class ReleaseComparison {
  private final Workload workload;
  private final int investors;
  private final Duration warmUp;
  private final int rounds;

  public ReleaseComparison(Workload workload, int investors, Duration warmUp, int rounds) {
    this.workload = workload;
    this.investors = investors;
    this.warmUp = warmUp;
    this.rounds = rounds;
  }

  public void run(Path releaseJar, Map<String, String> settings) throws IOException {
    long current = median("this build", null, settings);
    long release = median("the release", releaseJar, Map.of());
    ResultTable.line("this build's time / the release's", "%.2f", (double) current / release);
  }

  private long median(String name, @Nullable Path jar, Map<String, String> settings)
      throws IOException {
    try (LoopbackKafka kafka = new LoopbackKafka(settings);
        ServiceProcess service =
            jar == null
                ? ServiceProcess.ofThisBuild(kafka.settingsOf("service"))
                : ServiceProcess.ofJar(jar, kafka.settingsOf("service"))) {
      service.awaitReady();
      Topics topics = kafka.settings().topics();
      AnswerLatencies answers = new AnswerLatencies(investors);
      try (TopicListener listener =
          new TopicListener(kafka.clients(), topics.allocations(), answers::accept)) {
        kafka.send(topics.markets(), null, MarketJson.write(workload.market()));
        sendSnapshot(kafka, topics, answers, 0);
        for (int i = 0; i < investors; i++) {
          byte[] subscription = SubscriptionJson.write(workload.investor(i));
          kafka.send(topics.subscriptions(), Integer.toString(i), subscription);
        }
        listener.await(answers::allUpToDate);
        // The warm-up stays on the first rows, so that both builds are timed on the same ones.
        long warm = System.currentTimeMillis() + warmUp.toMillis();
        for (int round = 0; System.currentTimeMillis() < warm; round++) {
          long start = sendSnapshot(kafka, topics, answers, 1 + round % 2);
          listener.await(answers::allUpToDate);
          ResultTable.progress("%s, warm-up: %,d ms", name, System.currentTimeMillis() - start);
        }
        answers.take();
        long[] millis = new long[rounds];
        for (int round = 0; round < rounds; round++) {
          long start = sendSnapshot(kafka, topics, answers, 3 + round);
          listener.await(answers::allUpToDate);
          millis[round] = System.currentTimeMillis() - start;
          ResultTable.progress("%s, round %d: %,d ms", name, round + 1, millis[round]);
        }
        AnswerLatencies.Tally tally = answers.take();
        ResultTable.line(
            name + ": proved in the first answer",
            "%.2f%%",
            100.0 * tally.proved() / tally.answers());
        return ResultTable.rounds(name + ": snapshot fully answered", millis);
      }
    }
  }

  private long sendSnapshot(LoopbackKafka kafka, Topics topics, AnswerLatencies answers, int step) {
    long now = System.currentTimeMillis();
    answers.expect(now);
    kafka.send(
        topics.prices(), null, PriceJson.write(PriceUpdate.snapshot(workload.prices(step), now)));
    kafka.flush();
    return now;
  }
}
