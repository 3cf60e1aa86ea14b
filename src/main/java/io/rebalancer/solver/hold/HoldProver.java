package io.rebalancer.solver.hold;
import io.rebalancer.solver.search.SearchBudget;

import java.util.Set;

/**
 * Checks the tree of a proof leaf by leaf, and mends a leaf that fails: by a better dual point, or
 * else by branching. Each thread has one, whose memory serves all accounts.
 */
final class HoldProver {
  private static final ThreadLocal<HoldProver> OF_THREAD =
      ThreadLocal.withInitial(() -> new HoldProver(0));

  private final int capacity;
  private final PricedAccount priced;
  private final AssetRanges ranges;
  private final CouplingRows rows = new CouplingRows();
  private final BestTrade bestTrade;
  private final LeafBound leaf;
  private final DualAscent ascent;
  private final ProofTape written = new ProofTape();

  /** The dual points of the open branches, from which their second subtrees start. */
  private final ProofTape parents = new ProofTape();

  private int position;
  private SearchBudget budget = new SearchBudget(0, 0);
  private int leaves;
  private double bound;

  private HoldProver(int capacity) {
    this.capacity = capacity;
    priced = new PricedAccount(capacity);
    ranges = new AssetRanges(capacity);
    bestTrade = new BestTrade(capacity, priced, ranges);
    leaf = new LeafBound(capacity, priced, rows, bestTrade);
    ascent = new DualAscent(capacity, priced, rows, bestTrade, leaf);
  }

  static HoldProver ofThread(MarketConstants market) {
    HoldProver prover = OF_THREAD.get();
    int needed = Math.max(market.size, market.risk.stateSize);
    if (prover.capacity < needed) {
      prover = new HoldProver(needed);
      OF_THREAD.set(prover);
    }
    return prover;
  }

  /** Returns false unless the prices are valid, and holding keeps every rule at them. */
  boolean load(PackedAccount account, double[] prices, Set<String> frozen) {
    if (!priced.load(account, prices)
        || !ranges.load(account, priced, frozen)
        || !rows.load(account, priced)) {
      return false;
    }
    bestTrade.clear(account.constants.size);
    return true;
  }

  /**
   * Returns true if it proved the loaded account's hold.
   *
   * @param allowed each leaf that is mended or added spends a node of it
   */
  boolean prove(PackedAccount account, float[] tape, SearchBudget allowed) {
    written.truncate(0);
    parents.truncate(0);
    position = 0;
    budget = allowed;
    leaves = 0;
    bound = 0;
    return check(account, tape);
  }

  

  /** The number of leaves in the last proof. */
  int leaves() {
    return leaves;
  }

  /** The least bound of its leaves, or 0 if that is less. */
  double bound() {
    return bound;
  }

  float[] tape() {
    return written.toArray();
  }

  private boolean check(PackedAccount account, float[] tape) {
    int start = position;
    if (ProofTape.isBranch(tape, start)) {
      position += ProofTape.BRANCH_LENGTH;
      int asset = ProofTape.branchAsset(tape, start);
      float lots = ProofTape.branchLots(tape, start);
      boolean upperFirst = ProofTape.isUpperFirst(tape, start);
      written.writeBranch(asset, lots, upperFirst);
      return checkSide(account, tape, asset, lots, upperFirst)
          && checkSide(account, tape, asset, lots, !upperFirst);
    }
    position = ProofTape.readLeaf(tape, start, account.constants, rows.count(), leaf);
    if (accept(account, leaf.evaluate(account))) {
      written.copy(tape, start, position);
      return true;
    }
    return mend(account);
  }

  private boolean checkSide(
      PackedAccount account, float[] tape, int asset, float lots, boolean upper) {
    double before = narrow(account, asset, lots, upper);
    boolean proved = check(account, tape);
    (upper ? bestTrade.low : bestTrade.high)[asset] = before;
    return proved;
  }

  /** Proves the current leaf, starting from the loaded dual point. */
  private boolean mend(PackedAccount account) {
    if (budget.isSpent()) {
      return false;
    }
    budget.spend(1);
    if (accept(account, ascent.improve(account))) {
      written.writeLeaf(account.constants, rows.count(), leaf);
      return true;
    }
    int asset = ascent.branchAsset;
    if (asset < 0) {
      return false;
    }
    float lots = ascent.branchLots;
    boolean upperFirst = ascent.prefersUpper;
    written.writeBranch(asset, lots, upperFirst);
    int parent = parents.length();
    parents.writeLeaf(account.constants, rows.count(), leaf);
    if (!mendSide(account, asset, lots, upperFirst)) {
      return false;
    }
    ProofTape.readLeaf(parents.numbers(), parent, account.constants, rows.count(), leaf);
    parents.truncate(parent);
    return mendSide(account, asset, lots, !upperFirst);
  }

  private boolean mendSide(PackedAccount account, int asset, float lots, boolean upper) {
    double before = narrow(account, asset, lots, upper);
    boolean proved = mend(account);
    (upper ? bestTrade.low : bestTrade.high)[asset] = before;
    return proved;
  }

  /** Keeps the trades above the given lots, or those up to them. Returns the limit it replaced. */
  private double narrow(PackedAccount account, int asset, double lots, boolean upper) {
    boolean whole = !account.constants.divisible[asset];
    double before = upper ? bestTrade.low[asset] : bestTrade.high[asset];
    if (upper) {
      bestTrade.low[asset] = Math.max(before, whole ? Math.floor(lots) + 1 : Math.nextUp(lots));
    } else {
      bestTrade.high[asset] = Math.min(before, whole ? Math.floor(lots) : lots);
    }
    return before;
  }

  private boolean accept(PackedAccount account, double leafBound) {
    if (!(leafBound >= account.requiredBound)) {
      return false;
    }
    leaves++;
    bound = Math.min(bound, leafBound);
    return true;
  }
}
