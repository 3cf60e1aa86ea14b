package io.rebalancer.bench.solver;

import static io.rebalancer.bench.solver.Lines.format;
import static io.rebalancer.bench.solver.Lines.print;

import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Runs every solver on every problem, checks their answers against each other, and prints a table.
 */
public final class Comparison {
  private static final double NOISE = 1e-6;
  private static final int TICKS = 40;
  private static final List<Peer> SCIP_FORMS = List.of(Peer.SCIP, Peer.SCIP_LAZY);

  /** From best to worst. */
  private enum Verdict {
    PROVED,
    UNPROVED,
    /** It broke a rule, or claimed a proof that a better allocation refutes. */
    WRONG
  }

  private record PeerRun(Verdict verdict, double millis, double variance) {}

  private record Row(
      String name, OwnRuns.Timed own, OwnRuns.@Nullable Ticks ticks, Map<Peer, PeerRun> peers) {}

  private final List<Peer> peers;
  private final List<PriceTable> prices;
  private final double peerMillis;
  private final OwnRuns own;
  private final List<Row> rows = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();

  public Comparison(List<Peer> peers, List<PriceTable> prices, double millis, double peerMillis) {
    this.peers = peers;
    this.prices = prices;
    this.peerMillis = peerMillis;
    own = new OwnRuns(millis);
  }

  public void warmUp(List<Problem> problems, double seconds) {
    own.warmUp(problems, seconds);
  }

  /** Returns whether this solver's answers passed the checks. */
  public boolean run(List<Problem> problems, boolean warmStarts) {
    rows.clear();
    faults.clear();
    // This solver's runs go first and together: they are so short that a peer's garbage and
    // compiled code would disturb their times.
    for (Problem problem : problems) {
      List<Problem> path = PricePath.of(problem, prices, warmStarts ? TICKS : 0);
      OwnRuns.Timed cold = own.cold(problem);
      OwnRuns.Ticks ticks =
          path.size() > 1 && cold.answer().status() == Status.OPTIMAL ? own.along(path) : null;
      rows.add(
          new Row(problem.subscription().investorId(), cold, ticks, new EnumMap<>(Peer.class)));
    }
    List<String> header =
        new ArrayList<>(List.of("Problem", "Cold ms", "Gap", "Tick cold ms", "Tick warm ms"));
    peers.forEach(peer -> header.add(peer + " ms"));
    Lines.header(header);
    for (int i = 0; i < rows.size(); i++) {
      askPeers(problems.get(i), rows.get(i));
      printRow(rows.get(i));
    }
    summarise();
    faults.forEach(fault -> print("FAULT: %s", fault));
    return faults.isEmpty();
  }

  /** Whether a feasible variance is consistent with what an answer proves. */
  static boolean allows(Allocation answer, double variance) {
    double least = variance * (1 + NOISE) + 1e-15 * answer.capital() * answer.capital();
    return answer.status() != Status.INFEASIBLE && answer.solver().lowerBound() <= least;
  }

  private void askPeers(Problem problem, Row row) {
    double ours = variance(row.own.answer());
    double gap = problem.subscription().solver().relativeGap();
    for (Peer peer : peers.stream().filter(candidate -> candidate.accepts(problem)).toList()) {
      Peer.Answer answer = peer.solve(problem, peerMillis);
      boolean breaks = answer.portfolio() != null && !answer.portfolio().violations().isEmpty();
      double variance =
          answer.portfolio() == null || breaks
              ? Double.POSITIVE_INFINITY
              : answer.portfolio().variance();
      boolean refuted = answer.proved() && variance * (1 - gap - NOISE) > ours;
      Verdict verdict =
          breaks || refuted ? Verdict.WRONG : answer.proved() ? Verdict.PROVED : Verdict.UNPROVED;
      row.peers.put(peer, new PeerRun(verdict, answer.millis(), variance));
      if (Double.isFinite(variance) && !allows(row.own.answer(), variance)) {
        faults.add(row.name + ": " + peer + " is below our bound");
      }
    }
    if (row.ticks != null && !row.ticks.agree()) {
      faults.add(row.name + ": warm and cold answers contradict each other");
    }
  }

  private void printRow(Row row) {
    Allocation answer = row.own.answer();
    List<String> cells = new ArrayList<>();
    cells.add(row.name);
    cells.add(format("%.3f", row.own.millis()));
    cells.add(
        answer.status() == Status.FEASIBLE
            ? format("%.3f%%", 100 * answer.solver().gap())
            : answer.status().isProved() ? "proved" : "none");
    cells.add(row.ticks == null ? "" : format("%.3f", row.ticks.coldMillis()));
    cells.add(row.ticks == null ? "" : format("%.3f", row.ticks.warmMillis()));
    peers.forEach(peer -> cells.add(cell(row.peers.get(peer), variance(answer))));
    Lines.row(cells);
  }

  private static String cell(@Nullable PeerRun run, double ours) {
    if (run == null) {
      return "n/a";
    }
    if (run.verdict == Verdict.PROVED) {
      return format("%.0f", run.millis);
    }
    double excess = run.variance / ours - 1;
    return format(
        "%.0f, %s%s",
        run.millis,
        run.verdict == Verdict.WRONG ? "wrong" : "open",
        Double.isFinite(excess) ? format(", %+.2f%%", 100 * excess) : "");
  }

  private void summarise() {
    List<Row> proved = rows.stream().filter(row -> row.own.answer().status().isProved()).toList();
    print(
        "%nRebalancer: %d of %d proved, in a median of %.3f ms",
        proved.size(), rows.size(), statistics(proved, row -> row.own.millis()).getPercentile(50));
    List<Row> ticked = rows.stream().filter(row -> row.ticks != null).toList();
    if (!ticked.isEmpty()) {
      print(
          "A warm start is %.2f times as fast as a cold one, in the geometric mean of %d",
          statistics(ticked, row -> row.ticks.coldMillis() / row.ticks.warmMillis())
              .getGeometricMean(),
          ticked.size());
      print(
          "A start from the answer itself is %.2f times as fast",
          statistics(ticked, row -> row.ticks.coldMillis() / row.ticks.fromOptimumMillis())
              .getGeometricMean());
    }
    peers.forEach(peer -> summarise(peer.name(), row -> row.peers.get(peer)));
    if (peers.containsAll(SCIP_FORMS)) {
      summarise("SCIP, in its better form for each problem", Comparison::bestOfScip);
    }
  }

  private static @Nullable PeerRun bestOfScip(Row row) {
    return SCIP_FORMS.stream()
        .map(row.peers::get)
        .filter(Objects::nonNull)
        .min(
            Comparator.comparing(PeerRun::verdict)
                .thenComparingDouble(
                    run -> run.verdict == Verdict.PROVED ? run.millis : run.variance))
        .orElse(null);
  }

  private void summarise(String name, Function<Row, @Nullable PeerRun> peer) {
    List<Row> tried = rows.stream().filter(row -> peer.apply(row) != null).toList();
    List<Row> proved =
        tried.stream().filter(row -> peer.apply(row).verdict == Verdict.PROVED).toList();
    print(
        "%s: %d of %d proved, and %d wrong. It wins on %s",
        name,
        proved.size(),
        tried.size(),
        tried.stream().filter(row -> peer.apply(row).verdict == Verdict.WRONG).count(),
        tried.stream().filter(row -> wins(peer.apply(row), row.own)).map(Row::name).toList());
    List<Row> both =
        proved.stream()
            .filter(row -> row.own.answer().status().isProved() && peer.apply(row).millis > 0)
            .toList();
    if (!both.isEmpty()) {
      DescriptiveStatistics ratios =
          statistics(both, row -> peer.apply(row).millis / row.own.millis());
      print(
          "  On the %d that both prove it takes a median of %.0f ms: %.0f times as long in the"
              + " geometric mean, and %.1f times at least",
          both.size(),
          statistics(both, row -> peer.apply(row).millis).getPercentile(50),
          ratios.getGeometricMean(),
          ratios.getMin());
    }
  }

  private static boolean wins(PeerRun peer, OwnRuns.Timed ours) {
    boolean proved = ours.answer().status().isProved();
    return peer.verdict == Verdict.PROVED
        ? !proved || peer.millis < ours.millis()
        : !proved && peer.variance < variance(ours.answer()) * (1 - NOISE);
  }

  private static double variance(Allocation answer) {
    return answer.status().isSolved() ? answer.figures().variance() : Double.POSITIVE_INFINITY;
  }

  private static DescriptiveStatistics statistics(List<Row> rows, ToDoubleFunction<Row> figure) {
    return new DescriptiveStatistics(rows.stream().mapToDouble(figure).toArray());
  }
}
