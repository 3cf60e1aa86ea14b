package io.rebalancer.solver;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Position;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.hold.HoldProof;
import io.rebalancer.solver.hold.HoldProof.Outcome;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import java.util.Arrays;
import java.util.List;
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
  /** A proof that needs more is tried only once a search has shown that holding is best. */
  private static final int FIRST_NODES = 60;

  private static final int MAX_PAUSE = 16;

  /** The proof's share of a solve's time and nodes. The search gets the rest. */
  private static final double PROOF_SHARE = 0.4;

  private @Nullable HoldProof proof;
  private AnswerSource source = AnswerSource.SEARCH;

  /** The last answer's positions, if it has any that are not simply the holdings. */
  private @Nullable List<Position> optimum;

  /** Whether the last answer was to hold these same holdings. */
  private boolean held;

  /** What the last solve allowed the proof: its share of the nodes, and of the terms' time. */
  private int nodes;

  private float millis;

  /** The solves for which the proof is not refreshed, since that would probably fail. */
  private int pause;

  private int nextPause = 1;

  private boolean refreshFailed;

  public WarmStart() {}

  /** As {@link #provesHold(MarketPrices, Set)}, with no frozen symbols. */
  public boolean provesHold(MarketPrices prices) {
    return provesHold(prices, Set.of());
  }

  /**
   * Returns true if holding is proved optimal for the last problem that was solved, with these
   * prices, their date and these frozen symbols in place of its own. It builds no problem and no
   * allocation, so it is many times quicker than a solve. False says nothing: solve to get the
   * answer.
   */
  public boolean provesHold(MarketPrices prices, Set<String> frozen) {
    if (proof == null) {
      return false;
    }
    SearchBudget spent = proofBudget(millis);
    return isHoldWithoutSolve(proof.check(prices, frozen, spent, false), spent);
  }

  /**
   * As {@link #provesHold(MarketPrices, Set)}, with no date and no exchange rates. So it is false
   * for an account that has a gains tax or needs a rate.
   *
   * @param prices in asset order, as for {@link Problem#of(Market, double[],
   *     io.rebalancer.model.Subscription, Set)}
   */
  public boolean provesHold(double[] prices, Set<String> frozen) {
    if (proof == null) {
      return false;
    }
    SearchBudget spent = proofBudget(millis);
    return isHoldWithoutSolve(proof.check(prices, frozen, spent), spent);
  }

  private boolean isHoldWithoutSolve(Outcome outcome, SearchBudget spent) {
    if (outcome == Outcome.FAILED && spent.nodes() > 0) {
      // The solve that follows need not try again.
      refreshFailed = true;
      pause = 1;
    }
    return isHold(outcome);
  }

  /** How the last answer, or the last hold that {@link #provesHold} proved, was reached. */
  public AnswerSource lastSource() {
    return source;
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

  /** Takes in the problem's account. The first time in a market, this tunes what proofs share. */
  void load(Problem problem) {
    HoldProof last = proof;
    proof = HoldProof.of(problem, last);
    boolean sameHoldings = proof != null && last != null && proof.isForHoldingsOf(last);
    held &= sameHoldings;
    if (!sameHoldings) {
      pause = 0;
      nextPause = 1;
    }
  }

  /**
   * For the loaded problem, proves the hold or, where the last answer was one, goes on from its
   * proof to the best trades. Returns null if that leaves the problem to the search.
   */
  @Nullable SearchResult prove(Problem problem, SearchBudget budget) {
    HoldProof next = proof;
    source = AnswerSource.SEARCH;
    if (next == null) {
      return null;
    }

    Double timeLimit = problem.subscription().solver().timeLimitMs();
    millis = timeLimit == null ? Float.POSITIVE_INFINITY : (float) (PROOF_SHARE * timeLimit);
    nodes = (int) Math.min(next.nodeLimit(), PROOF_SHARE * budget.nodesLeft());
    SearchBudget spent = proofBudget(PROOF_SHARE * budget.millisLeft());
    Outcome outcome = next.check(problem.prices(), problem.frozen(), spent, held);
    budget.spend(spent.nodes());
    refreshFailed |= outcome == Outcome.FAILED && spent.nodes() > 0;
    pause = Math.max(0, pause - 1);
    if (outcome == Outcome.FAILED || outcome == Outcome.BEATEN) {
      return null;
    }
    double minBenefit = requireNonNull(problem.subscription().objective()).minBenefit();
    Portfolio holding = Portfolio.held(problem);
    double tradeBound =
        holding.objectiveValue() + (minBenefit - next.maxBenefit()) * problem.capital();
    return isHold(outcome)
        ? new SearchResult(holding, tradeBound)
        : checkedTrades(problem, next.trades(), tradeBound);
  }

  /** The proof values trades from below, so the model's own formulas must confirm them. */
  private static @Nullable SearchResult checkedTrades(
      Problem problem, double[] lots, double tradeBound) {
    double[] shares = new double[problem.size()];
    Arrays.setAll(
        shares, i -> Math.max(0, problem.held(i) + lots[i] * problem.market().asset(i).lotSize()));
    Portfolio traded = Portfolio.of(problem, shares);
    double loss = traded.objectiveValue();
    boolean optimal =
        loss < Portfolio.held(problem).objectiveValue()
            && loss - tradeBound <= SearchResult.allowedGap(problem, loss)
            && traded.violations().isEmpty();
    return optimal ? new SearchResult(traded, tradeBound) : null;
  }

  private SearchBudget proofBudget(double timeLimit) {
    return new SearchBudget(
        timeLimit, pause > 0 ? 0 : nextPause > 1 ? nodes : Math.min(nodes, FIRST_NODES));
  }

  /** Records a hold that was proved. */
  private boolean isHold(Outcome outcome) {
    if (outcome != Outcome.KEPT && outcome != Outcome.REFRESHED) {
      return false;
    }
    pause = 0;
    nextPause = 1;
    source = outcome == Outcome.KEPT ? AnswerSource.KEPT_PROOF : AnswerSource.REFRESHED_PROOF;
    return true;
  }

  void remember(Problem problem, Allocation answer) {
    if (answer.status().isSolved()) {
      held = answer.trades().isEmpty();
      optimum = held || problem.previous() != null ? null : answer.positions();
    }

    if (!answer.trades().isEmpty()) {
      // Until they are filled, the trades are likely to go on paying.
      pause = 1;
    } else if (refreshFailed) {
      pause = nextPause - 1;
      nextPause = Math.min(MAX_PAUSE, 2 * nextPause);
    }
    refreshFailed = false;
  }
}
