package io.rebalancer.bench.load;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.solver.Answers;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.solver.search.SearchResult;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks that no trade is late. At the newest prices, the target that each sampled account last
 * published as optimal must keep every rule, and be within the gap of a cold solve.
 */
final class ColdCheck {
  private static final Effort EFFORT = Effort.ofMillis(250);

  private enum Verdict {
    AGREE,
    /** The service claims no proof: it holds by policy, or a background solve is still to come. */
    UNPROVED,
    WRONG
  }

  private ColdCheck() {}

  /** Returns false if any answer is wrong. */
  static boolean run(InvestedService service) {
    Map<String, Double> prices = service.prices();
    AccountSample sample = service.sample;
    List<Allocation> live = IntStream.range(0, sample.size()).mapToObj(sample::allocation).toList();
    Map<Verdict, Long> verdicts =
        IntStream.range(0, sample.size())
            .parallel()
            .mapToObj(i -> judge(sample.problem(i, prices), live.get(i)))
            .collect(Collectors.groupingBy(each -> each, TreeMap::new, Collectors.counting()));
    ResultTable.line(
        "answers that match a cold solve",
        "%,d of %,d (%,d claim no proof, %,d are wrong)",
        verdicts.getOrDefault(Verdict.AGREE, 0L),
        sample.size(),
        verdicts.getOrDefault(Verdict.UNPROVED, 0L),
        verdicts.getOrDefault(Verdict.WRONG, 0L));
    return !verdicts.containsKey(Verdict.WRONG);
  }

  private static Verdict judge(Problem problem, Allocation live) {
    if (!live.status().isProved()) {
      return Verdict.UNPROVED;
    }
    Allocation cold = new Solver().solve(problem, EFFORT);
    String fault = fault(problem, live, cold);
    if (fault.isEmpty()) {
      return Verdict.AGREE;
    }
    ResultTable.line("WRONG: investor " + live.investorId(), "%s", fault);
    return Verdict.WRONG;
  }

  private static String fault(Problem problem, Allocation live, Allocation cold) {
    if (live.status() == Status.INFEASIBLE) {
      return cold.status().isSolved() ? "INFEASIBLE, but a cold solve has an answer" : "";
    }
    Portfolio target = Portfolio.of(problem, problem.withPrevious(live.shares()).previous());
    if (!target.violations().isEmpty()) {
      return "its target breaks " + target.violations();
    }
    if (target.trades().size() != live.trades().size()) {
      return "it trades " + live.trades() + ", but its target needs " + target.trades();
    }
    double loss = target.objectiveValue();
    double allowed = SearchResult.allowedGap(problem, loss) + Answers.noise(problem, loss);
    return cold.status().isSolved() && loss > cold.figures().loss() + allowed
        ? "it loses " + loss + ", and a cold solve " + cold.figures().loss()
        : "";
  }
}
