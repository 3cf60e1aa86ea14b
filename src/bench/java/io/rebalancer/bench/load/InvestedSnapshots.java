package io.rebalancer.bench.load;

import io.rebalancer.model.Problem;
import io.rebalancer.solver.AnswerSource;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Times the snapshots of consecutive minutes. As on a live feed, the trades that one causes are
 * filled and booked before the next.
 */
public final class InvestedSnapshots {
  private static final AnswerSource[] SOURCES = AnswerSource.values();

  /** They show how much of a snapshot's time is the commits and the detection of its end. */
  private static final int IDLE_ROUNDS = 5;

  private final InvestedService service;
  private int minute;

  /** The time until a snapshot was fully answered, and its answers by source. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Round(long millis, long[] answers) {}

  public InvestedSnapshots(InvestedService service) {
    this.service = service;
  }

  /** Returns false if the check against cold solves fails. */
  public boolean run(int warmUpMinutes, int minutes, boolean baselines, int scipSample) {
    ResultTable.line("the first snapshot", "%,d ms", round().millis());
    for (int i = 0; i < warmUpMinutes; i++) {
      round();
    }
    List<Round> rounds = IntStream.range(0, minutes).mapToObj(i -> round()).toList();
    long[] millis = rounds.stream().mapToLong(Round::millis).toArray();
    long median = ResultTable.rounds("snapshot fully answered", millis);
    ResultTable.line("in the mean", "%,d ms", LongStream.of(millis).sum() / minutes);
    ResultTable.rounds(
        "a price that concerns no account",
        LongStream.generate(service::settle).limit(IDLE_ROUNDS).toArray());
    long[] answers = new long[SOURCES.length];
    Arrays.setAll(answers, i -> rounds.stream().mapToLong(round -> round.answers()[i]).sum());
    ResultTable.line("answers", "%s", shares(answers));
    // Before the last snapshot's trades are filled, since a late one would show only now.
    boolean agrees = ColdCheck.run(service);
    Map<String, Double> prices = service.prices();
    List<Problem> problems =
        IntStream.range(0, service.sample.size())
            .mapToObj(i -> service.sample.problem(i, prices))
            .toList();
    if (baselines) {
      Baselines peers = new Baselines(service.accounts, median);
      peers.coldSolves(problems);
      if (scipSample > 0) {
        peers.scip(problems.subList(0, Math.min(scipSample, problems.size())));
      }
    }
    return agrees;
  }

  private Round round() {
    long start = System.currentTimeMillis();
    int traded = service.fillAndSettle();
    long filling = System.currentTimeMillis() - start;
    long[] before = answersSoFar();
    long millis = service.snapshot();
    long[] answers = answersSoFar();
    Arrays.setAll(answers, i -> answers[i] - before[i]);
    ResultTable.progress(
        "minute %d: %,d ms; %s; %,d unproved; before it %,d accounts were filled in %,d ms",
        ++minute, millis, shares(answers), service.allocations.unproved(), traded, filling);
    return new Round(millis, answers);
  }

  private long[] answersSoFar() {
    return Arrays.stream(SOURCES).mapToLong(service.instances.statistics()::answers).toArray();
  }

  private static String shares(long[] answers) {
    long total = LongStream.of(answers).sum();
    return IntStream.range(0, SOURCES.length)
        .mapToObj(
            i -> String.format(Locale.ROOT, "%.2f%% %s", 100.0 * answers[i] / total, SOURCES[i]))
        .collect(Collectors.joining(", ", "", String.format(Locale.ROOT, " of %,d", total)));
  }
}
