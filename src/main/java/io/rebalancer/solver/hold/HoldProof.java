package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.internal.InputRange;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One account's proof that holding is best, kept from one set of prices to the next. */
public final class HoldProof {
  /** What a check found. */
  public enum Outcome {
    KEPT,
    REFRESHED,
    /** Holding is not best, and {@link HoldProof#trades} are proved to be. */
    TRADES,
    /** Some trades beat holding, but the best were not sought. */
    BEATEN,
    /** Nothing is proved. Trades may pay or be needed, or the proof may be too hard. */
    FAILED
  }

  /** A tree that has branches is built anew after this many checks, in case it can be smaller. */
  private static final int MAX_AGE = 100;

  private static final int MAX_NODES = 400;

  /** Nodes times the entries of the risk model, which is about what a node costs. */
  private static final int MAX_WORK = 2_000_000;

  /** A tax lot counts as this many entries. */
  private static final int LOT_WORK = 4;

  private final PackedAccount account;
  private ProofTree tree = ProofTree.EMPTY;

  /** The number of leaves when the tree was last built anew. */
  private int firstLeaves;

  private int age;

  private double bound;

  private HoldProof(PackedAccount account) {
    this.account = account;
  }

  /**
   * An unchecked proof for the problem's market and subscription, or null if their holds are left
   * to the search. It starts from the last proof if the holdings are the same.
   */
  public static @Nullable HoldProof of(Problem problem, @Nullable HoldProof last) {
    PackedAccount account = PackedAccount.of(problem);
    if (account == null) {
      return null;
    }
    HoldProof proof = new HoldProof(account);
    if (last != null && proof.isForHoldingsOf(last)) {
      proof.tree = last.tree;
      proof.firstLeaves = last.firstLeaves;
      proof.age = last.age;
    }
    return proof;
  }

  /**
   * Checks the proof at these prices, and refreshes it where it fails.
   *
   * @param budget each leaf that is mended or added spends a node of it
   */
  public Outcome check(
      MarketPrices prices, Set<String> frozen, SearchBudget budget, boolean seekTrades) {
    HoldProver prover = HoldProver.ofThread(account.constants);
    return prices.market().equals(account.market)
            && hasValidRates(prices)
            && prover.load(account, prices::price, prices.asOf(), frozen)
        ? checkLoaded(prover, budget, seekTrades)
        : Outcome.FAILED;
  }

  /** The same for prices in asset order, with no date and no exchange rates. */
  public Outcome check(double[] prices, Set<String> frozen, SearchBudget budget) {
    if (prices.length != account.constants.size) {
      return Outcome.FAILED;
    }
    if (account.constants.statesCurrencies) {
      return check(MarketPrices.of(account.market, prices, Map.of()), frozen, budget, false);
    }
    HoldProver prover = HoldProver.ofThread(account.constants);
    return prover.load(account, asset -> prices[asset], null, frozen)
        ? checkLoaded(prover, budget, false)
        : Outcome.FAILED;
  }

  /** A problem refuses any other rate, even where the converted prices look valid. */
  private static boolean hasValidRates(MarketPrices prices) {
    for (double rate : prices.rates().values()) {
      if (!(rate > 0 && rate <= InputRange.LARGEST_AMOUNT)) {
        return false;
      }
    }
    return true;
  }

  private Outcome checkLoaded(HoldProver prover, SearchBudget budget, boolean seekTrades) {
    if (tree.firstAnchor() > ProofTree.MAX_ANCHOR_NUMBER) {
      tree = ProofTree.EMPTY;
    }
    if (prover.check(account, tree)) {
      bound = prover.bound();
      if (tree.leaves() > 1 && ++age > MAX_AGE) {
        rebuild(prover, budget);
      }
      return Outcome.KEPT;
    }
    ProofTree refreshed = prover.refresh(account, tree, budget, seekTrades);
    if (refreshed == null) {
      return !seekTrades && prover.trades() != null ? Outcome.BEATEN : Outcome.FAILED;
    }
    bound = prover.bound();
    if (prover.trades() != null) {
      return Outcome.TRADES;
    }
    tree = refreshed;
    if (firstLeaves == 0) {
      firstLeaves = tree.leaves();
    } else if (tree.leaves() > 1 && (++age > MAX_AGE || tree.leaves() > 2 * firstLeaves + 2)) {
      rebuild(prover, budget);
    }
    return Outcome.REFRESHED;
  }

  /** Mending only ever adds branches, and each one costs time at every check. */
  private void rebuild(HoldProver prover, SearchBudget budget) {
    SearchBudget smaller =
        new SearchBudget(budget.millisLeft(), Math.min(budget.nodesLeft(), 2L * tree.leaves() - 3));
    tree = requireNonNullElse(prover.refresh(account, ProofTree.EMPTY, smaller, false), tree);
    budget.spend(smaller.nodes());
    firstLeaves = tree.leaves();
    age = 0;
  }

  /** The most nodes that a check is worth: beyond them, a search is likely to be quicker. */
  public int nodeLimit() {
    MarketConstants market = account.constants;
    long lots = account.lots == null ? 0 : account.lots.shares.length;
    long work = market.size * (market.risk.stateSize + 1L) + LOT_WORK * lots;
    return (int) Math.max(1, Math.min(MAX_NODES, MAX_WORK / work));
  }

  /** Whether the other proof is for the same holdings in the same market. */
  public boolean isForHoldingsOf(HoldProof other) {
    return account.holdsTheSameAs(other.account);
  }

  /**
   * After a check that proved a hold or trades: the most that trades gain after costs, over
   * capital.
   */
  public double maxBenefit() {
    return -bound;
  }

  /**
   * Straight after a check that found them: the best trades, in lots by asset. A remainder that is
   * sold counts as a whole lot.
   */
  public double[] trades() {
    return requireNonNull(HoldProver.ofThread(account.constants).trades());
  }
}
