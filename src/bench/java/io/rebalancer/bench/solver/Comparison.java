package io.rebalancer.bench.solver;

import static io.rebalancer.bench.solver.Lines.format;
import static io.rebalancer.bench.solver.Lines.print;

import io.rebalancer.bench.solver.Measurement.PeerRun;
import io.rebalancer.bench.solver.Measurement.Verdict;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Answers;
import io.rebalancer.solver.search.SearchResult;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs every solver on every problem, checks their answers against each other, and prints a table.
 */
public final class Comparison {

  private static final int TICKS = 40;

  private final List<Peer> peers;
  private final List<PriceTable> prices;
  private final double peerMillis;
  private final OwnRuns own;
  private final List<Measurement> rows = new ArrayList<>();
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

  /**
   * Returns whether this solver's answers passed the checks.
   *
   * @param known the best known loss or variance, by investor id, where there is one
   */
  public boolean run(List<Problem> problems, Map<String, Double> known, boolean warmStarts) {
    rows.clear();
    faults.clear();
    // This solver's runs go first and together: they are so short that a peer's garbage and
    // compiled code would disturb their times.
    for (Problem problem : problems) {
      List<Problem> path = PricePath.of(problem, prices, warmStarts ? TICKS : 0);
      OwnRuns.Timed cold = own.cold(problem);
      OwnRuns.Ticks ticks =
          path.size() > 1 && cold.answer().status() == Status.OPTIMAL ? own.along(path) : null;
      double reference =
          known.getOrDefault(problem.subscription().investorId(), Double.POSITIVE_INFINITY);
      rows.add(new Measurement(problem, reference, cold, ticks, new EnumMap<>(Peer.class)));
    }
    List<String> header =
        new ArrayList<>(List.of("Problem", "Cold ms", "Gap", "Tick cold ms", "Tick warm ms"));
    peers.forEach(peer -> header.add(peer + " ms"));
    Lines.header(header);
    for (Measurement row : rows) {
      askPeers(row);
      checkOwn(row);
      printRow(row);
    }
    new Summary(rows, peers, peerMillis).summarise();
    faults.forEach(fault -> print("FAULT: %s", fault));
    return faults.isEmpty();
  }

  /** Whether a feasible loss or variance is consistent with what an answer proves. */
  static boolean allows(Problem problem, Allocation answer, double value) {
    return answer.status() != Status.INFEASIBLE
        && answer.solver().lowerBound() <= value + Answers.noise(problem, value);
  }

  private void askPeers(Measurement row) {
    Problem problem = row.problem();
    for (Peer peer : peers.stream().filter(candidate -> candidate.accepts(problem)).toList()) {
      Peer.Answer answer = peer.solve(problem, peerMillis);
      boolean breaks = answer.portfolio() != null && !answer.portfolio().violations().isEmpty();
      double value =
          answer.portfolio() == null || breaks
              ? Double.POSITIVE_INFINITY
              : answer.portfolio().objectiveValue();
      double claimedBound =
          Double.isFinite(value)
              ? value - SearchResult.allowedGap(problem, value) - Answers.noise(problem, value)
              : value;
      boolean refuted = answer.proved() && claimedBound > row.bestKnown();
      Verdict verdict =
          breaks || refuted ? Verdict.WRONG : answer.proved() ? Verdict.PROVED : Verdict.UNPROVED;
      row.peers().put(peer, new PeerRun(verdict, answer.millis(), value));
    }
  }

  private void checkOwn(Measurement row) {
    if (Double.isFinite(row.bestKnown())
        && !allows(row.problem(), row.own().answer(), row.bestKnown())) {
      faults.add(row.name() + ": the feasible " + row.bestKnown() + " is below our bound");
    }
    if (row.ticks() != null && !row.ticks().agree()) {
      faults.add(row.name() + ": warm and cold answers contradict each other");
    }
  }

  private void printRow(Measurement row) {
    Allocation answer = row.own().answer();
    List<String> cells = new ArrayList<>();
    cells.add(row.name());
    cells.add(format("%.3f", row.own().millis()));
    cells.add(
        answer.status() == Status.FEASIBLE
            ? share(row, answer.solver().gap())
            : row.isProved() ? "proved" : "none");
    cells.add(row.ticks() == null ? "" : format("%.3f", row.ticks().coldMillis()));
    cells.add(row.ticks() == null ? "" : format("%.3f", row.ticks().warmMillis()));
    peers.forEach(peer -> cells.add(cell(row, row.peers().get(peer))));
    Lines.row(cells);
  }

  private static String cell(Measurement row, @Nullable PeerRun run) {
    if (run == null) {
      return "n/a";
    }
    if (run.verdict() == Verdict.PROVED) {
      return format("%.0f", run.millis());
    }
    double excess = row.excess(run.value(), row.ownValue());
    return format(
        "%.0f, %s%s",
        run.millis(),
        run.verdict() == Verdict.WRONG ? "wrong" : "open",
        Double.isFinite(excess) ? (excess < 0 ? ", " : ", +") + share(row, excess) : "");
  }

  /** In basis points of capital for a loss, and in percent for a variance. */
  private static String share(Measurement row, double fraction) {
    return row.hasLoss() ? format("%.2f bp", 1e4 * fraction) : format("%.3f%%", 100 * fraction);
  }
}
