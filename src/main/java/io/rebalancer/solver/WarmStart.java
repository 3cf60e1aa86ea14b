package io.rebalancer.solver;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Position;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.hold.HoldProof;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one account's solves pass on to the next: the last optimum and, with an objective, the last
 * proof that holding is best. Keep one for each account, and use it from one thread at a time.
 *
 * <p>It changes only the speed. The proof is checked in full against each problem, so a warm start
 * stays safe through any change of prices, holdings, terms or market.
 */
public final class WarmStart {
  private static final int MAX_PAUSE = 16;

  /** The proof's share of a solve's time and nodes. The search gets the rest. */
  private static final double PROOF_SHARE = 0.25;

  private @Nullable HoldProof proof;
  private AnswerSource source = AnswerSource.SEARCH;

  /** The last answer's positions, if it has any that are not simply the holdings. */
  private @Nullable List<Position> optimum;

  private boolean held;

  /** What the last solve allowed the proof. */
  private float millis;

  private int nodes;

  /** The checks for which the proof is not refreshed, since that would probably fail. */
  private int pause;

  private int nextPause = 1;

  /** Set between a failed {@link #provesHold} and the solve that follows it. */
  private boolean justFailed;

  private boolean triedToRefresh;

  public WarmStart() {}

  /**
   * Returns true if holding is proved optimal for the last problem that was solved, with these
   * prices and frozen symbols in place of its own. It builds no problem and no allocation, so it is
   * many times quicker than a solve. False says nothing: solve to get the answer.
   *
   * @param prices in asset order, as for {@link Problem#of(Market, double[],
   *     io.rebalancer.model.Subscription, Set)}
   */
  public boolean provesHold(double[] prices, Set<String> frozen) {
    justFailed = proof == null || !check(proof, prices, frozen, proofBudget());
    return !justFailed;
  }

  /** How the last answer, or the last hold that {@link #provesHold} proved, was reached. */
  public AnswerSource lastSource() {
    return source;
  }

  public int tapeLength() {
    return proof == null ? 0 : proof.tapeLength();
  }

  /** A problem's own start wins over the last optimum. */
  Problem withLastOptimum(Problem problem) {
    if ((optimum == null && !held) || problem.previous() != null) {
      return problem;
    }
    double[] shares = new double[problem.size()];
    if (optimum == null) {
      Arrays.setAll(shares, problem::held);
    } else {
      for (Position position : optimum) {
        int asset = problem.market().indexOf(position.symbol());
        if (asset >= 0) {
          shares[asset] = position.shares();
        }
      }
    }
    return problem.withPrevious(shares);
  }

  /** If the hold is proved, returns a lower bound on the loss of every portfolio that trades. */
  OptionalDouble proveHold(Problem problem, SearchBudget budget) {
    HoldProof last = proof;
    HoldProof next = HoldProof.of(problem, last);
    boolean sameHoldings = next != null && last != null && next.isForHoldingsOf(last);
    boolean checked = justFailed && sameHoldings;
    proof = next;
    justFailed = false;
    source = AnswerSource.SEARCH;
    if (next == null || checked) {
      return OptionalDouble.empty();
    }
    if (!sameHoldings) {
      pause = 0;
      nextPause = 1;
    }
    millis = (float) (PROOF_SHARE * budget.millisLeft());
    nodes = (int) Math.min(next.nodeLimit(), PROOF_SHARE * budget.nodesLeft());
    double[] prices = new double[problem.size()];
    Arrays.setAll(prices, problem::price);
    SearchBudget spent = proofBudget();
    boolean proved = check(next, prices, problem.frozen(), spent);
    budget.spend(spent.nodes());
    if (!proved) {
      return OptionalDouble.empty();
    }
    double minBenefit = requireNonNull(problem.subscription().objective()).minBenefit();
    return OptionalDouble.of(
        Portfolio.held(problem).objectiveValue()
            + (minBenefit - next.maxBenefit()) * problem.capital());
  }

  private SearchBudget proofBudget() {
    return new SearchBudget(millis, pause > 0 ? 0 : nodes);
  }

  private boolean check(HoldProof kept, double[] prices, Set<String> frozen, SearchBudget budget) {
    HoldProof.Outcome outcome = kept.check(prices, frozen, budget);
    triedToRefresh = budget.nodes() > 0;
    pause = Math.max(0, pause - 1);
    if (outcome == HoldProof.Outcome.FAILED) {
      return false;
    }
    nextPause = 1;
    source =
        outcome == HoldProof.Outcome.KEPT ? AnswerSource.KEPT_PROOF : AnswerSource.REFRESHED_PROOF;
    return true;
  }

  void remember(Problem problem, Allocation answer) {
    if (answer.status().isSolved()) {
      held = answer.trades().isEmpty();
      optimum = held || problem.previous() != null ? null : answer.positions();
    }
    if (source != AnswerSource.SEARCH) {
      return;
    }
    if (!answer.trades().isEmpty()) {
      // Until they are filled, the trades are likely to go on paying.
      pause = 1;
    } else if (triedToRefresh) {
      pause = nextPause - 1;
      nextPause = Math.min(MAX_PAUSE, 2 * nextPause);
    }
  }
}
