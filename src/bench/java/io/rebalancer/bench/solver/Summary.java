package io.rebalancer.bench.solver;

import static io.rebalancer.bench.solver.Lines.print;

import io.rebalancer.bench.solver.Measurement.PeerRun;
import io.rebalancer.bench.solver.Measurement.Verdict;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/** Prints what the measurements of one suite come to, for each solver. */
final class Summary {
  private static final double NOISE = 1e-6;
  private static final List<Peer> SCIP_FORMS = List.of(Peer.SCIP, Peer.SCIP_LAZY);

  private final List<Measurement> rows;
  private final List<Peer> peers;
  private final double peerMillis;

  Summary(List<Measurement> rows, List<Peer> peers, double peerMillis) {
    this.rows = rows;
    this.peers = peers;
    this.peerMillis = peerMillis;
  }

  void summarise() {
    List<Measurement> proved = rows.stream().filter(row -> row.isProved()).toList();
    print(
        "%nRebalancer: %d of %d proved, in a median of %.3f ms",
        proved.size(),
        rows.size(),
        statistics(proved, row -> row.own().millis()).getPercentile(50));
    printWorstLoss(rows, Measurement::ownValue);
    List<Measurement> ticked = rows.stream().filter(row -> row.ticks() != null).toList();
    if (!ticked.isEmpty()) {
      print(
          "A warm start is %.2f times as fast as a cold one, in the geometric mean of %d",
          statistics(ticked, row -> row.ticks().coldMillis() / row.ticks().warmMillis())
              .getGeometricMean(),
          ticked.size());
      print(
          "A start from the answer itself is %.2f times as fast",
          statistics(ticked, row -> row.ticks().coldMillis() / row.ticks().fromOptimumMillis())
              .getGeometricMean());
    }
    peers.forEach(peer -> summarise(peer.name(), row -> row.peers().get(peer)));
    if (rows.stream().anyMatch(row -> row.peers().keySet().containsAll(SCIP_FORMS))) {
      summarise("SCIP, in its better form for each problem", Summary::bestOfScip);
    }
  }

  private static @Nullable PeerRun bestOfScip(Measurement row) {
    return SCIP_FORMS.stream()
        .map(row.peers()::get)
        .filter(Objects::nonNull)
        .min(
            Comparator.comparing(PeerRun::verdict)
                .thenComparingDouble(
                    run -> run.verdict() == Verdict.PROVED ? run.millis() : run.value()))
        .orElse(null);
  }

  private void summarise(String name, Function<Measurement, @Nullable PeerRun> peer) {
    List<Measurement> tried = rows.stream().filter(row -> peer.apply(row) != null).toList();
    if (tried.isEmpty()) {
      print("%s: takes none of these problems", name);
      return;
    }
    List<Measurement> proved =
        tried.stream().filter(row -> peer.apply(row).verdict() == Verdict.PROVED).toList();
    print(
        "%s: %d of %d proved, and %d wrong. It wins on %s",
        name,
        proved.size(),
        tried.size(),
        tried.stream().filter(row -> peer.apply(row).verdict() == Verdict.WRONG).count(),
        tried.stream().filter(row -> wins(peer.apply(row), row)).map(Measurement::name).toList());
    printWorstLoss(tried, row -> peer.apply(row).value());
    List<Measurement> both =
        proved.stream().filter(row -> row.isProved() && peer.apply(row).millis() > 0).toList();
    if (!both.isEmpty()) {
      DescriptiveStatistics ratios =
          statistics(both, row -> peer.apply(row).millis() / row.own().millis());
      print(
          "  On the %d that both prove it takes a median of %.0f ms: %.0f times as long in the"
              + " geometric mean, and %.1f times at least",
          both.size(),
          statistics(both, row -> peer.apply(row).millis()).getPercentile(50),
          ratios.getGeometricMean(),
          ratios.getMin());
    }
    List<Measurement> timed = tried.stream().filter(row -> peer.apply(row).millis() > 0).toList();
    print(
        "  On all %d, with its limit of %.0f ms as its time where it has no proof: %.0f times as long"
            + " in the geometric mean. Rebalancer proves %d of them",
        timed.size(),
        peerMillis,
        statistics(timed, row -> timeToProof(peer.apply(row)) / row.own().millis())
            .getGeometricMean(),
        timed.stream().filter(Measurement::isProved).count());
  }

  private double timeToProof(PeerRun run) {
    return run.verdict() == Verdict.UNPROVED ? peerMillis : run.millis();
  }

  private static void printWorstLoss(List<Measurement> rows, ToDoubleFunction<Measurement> loss) {
    List<Measurement> solvable =
        rows.stream().filter(row -> row.hasLoss() && Double.isFinite(row.bestKnown())).toList();
    List<Measurement> answered =
        solvable.stream().filter(row -> Double.isFinite(loss.applyAsDouble(row))).toList();
    int missing = solvable.size() - answered.size();
    if (!solvable.isEmpty()) {
      print(
          "  Its worst loss is %.2e of capital above the best known%s",
          statistics(answered, row -> row.excess(loss.applyAsDouble(row), row.bestKnown()))
              .getMax(),
          missing == 0 ? "" : ", and it has no allocation for " + missing);
    }
  }

  private static boolean wins(PeerRun peer, Measurement row) {
    return peer.verdict() == Verdict.PROVED
        ? !row.isProved() || peer.millis() < row.own().millis()
        : !row.isProved() && row.excess(row.ownValue(), peer.value()) > NOISE;
  }

  private static DescriptiveStatistics statistics(
      List<Measurement> rows, ToDoubleFunction<Measurement> figure) {
    return new DescriptiveStatistics(rows.stream().mapToDouble(figure).toArray());
  }
}
