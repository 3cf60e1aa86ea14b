package io.rebalancer.solver.hold;

import io.rebalancer.solver.search.SearchBudget;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Checks the tree of a proof leaf by leaf, and mends a leaf that fails: by a better dual point, or
 * else by branching. Each thread has one, whose memory serves all accounts.
 */
final class HoldProver {
  private static final ThreadLocal<HoldProver> OF_THREAD =
      ThreadLocal.withInitial(() -> new HoldProver(0));

  private static final int NO_ANCHOR = -1;

  /** Trades replace the best so far only if they gain this share of the gap more. */
  private static final double MIN_PROGRESS = 0.01;

  private final int capacity;
  private final PricedAccount priced;
  private final PricedLots pricedLots;
  private final AssetRanges ranges;
  private final CouplingRows rows = new CouplingRows();
  private final BestTrade bestTrade;
  private final LeafBound leaf;
  private final LotRounding rounding;
  private final DualAscent ascent;
  private final Drift[] drifts = new Drift[ProofTree.MAX_ANCHORS];
  private final ProofTape written = new ProofTape();

  /** The dual points of the open branches, from which their second subtrees start. */
  private final ProofTape parents = new ProofTape();

  /** Null while a tree is only checked. */
  private @Nullable SearchBudget budget;

  /** Whether to go on to the best trades, once some are found that beat holding. */
  private boolean seeksTrades;

  /** The best such trades so far, in lots by asset. */
  private double @Nullable [] trades;

  /** What each leaf's bound must reach, to prove the hold or else those trades. */
  private double required;

  private int position;
  private int leaves;
  private double bound;

  /** Leaves of this anchor are mended even if they pass, to make room for the new one. */
  private int expiringAnchor;

  private int newAnchor;
  private int oldestAnchorInUse;

  private HoldProver(int capacity) {
    this.capacity = capacity;
    priced = new PricedAccount(capacity);
    pricedLots = new PricedLots(capacity, priced);
    ranges = new AssetRanges(capacity);
    bestTrade = new BestTrade(capacity, priced, pricedLots, ranges);
    leaf = new LeafBound(capacity, priced, rows, bestTrade);
    rounding = new LotRounding(priced, rows);
    ascent = new DualAscent(capacity, priced, rows, bestTrade, leaf, rounding);
    Arrays.setAll(drifts, slot -> new Drift(capacity));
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

  /** Returns false unless the prices and the date are valid, and holding keeps every rule. */
  boolean load(
      PackedAccount account,
      IntToDoubleFunction prices,
      @Nullable LocalDate date,
      Set<String> frozen) {
    if (!priced.load(account, prices)
        || !pricedLots.load(account, date)
        || !ranges.load(account, priced, pricedLots, frozen)
        || !rows.load(account, priced)) {
      return false;
    }
    bestTrade.clear(account);
    return true;
  }

  /** Returns true if the tree, as it stands, proves the loaded account's hold. */
  boolean check(PackedAccount account, ProofTree tree) {
    for (int slot = 0; slot < tree.anchors().length; slot++) {
      drifts[slot].load(account, priced, tree.anchors()[slot]);
    }
    budget = null;
    return visitAll(account, tree);
  }

  /**
   * Returns a tree that proves the hold or else the {@link #trades}, or null if none was found.
   *
   * @param tree the one that was last checked, or the empty one
   * @param allowed each leaf that is mended or added spends a node of it
   */
  @Nullable ProofTree refresh(
      PackedAccount account, ProofTree tree, SearchBudget allowed, boolean seekTrades) {
    seeksTrades = seekTrades;
    int known = tree.anchors().length;
    budget = allowed;
    newAnchor = tree.firstAnchor() + known;
    oldestAnchorInUse = newAnchor;
    expiringAnchor = known == ProofTree.MAX_ANCHORS ? tree.firstAnchor() : NO_ANCHOR;
    written.truncate(0);
    parents.truncate(0);
    if (!visitAll(account, tree)) {
      return null;
    }
    float[][] anchors =
        Arrays.copyOfRange(tree.anchors(), oldestAnchorInUse - tree.firstAnchor(), known + 1);
    anchors[anchors.length - 1] = Drift.anchor(account, priced);
    return new ProofTree(written.toArray(), anchors, oldestAnchorInUse, leaves);
  }

  /** The least bound of the leaves that were last visited, or 0 if that is less. */
  double bound() {
    return bound;
  }

  /** The best trades that the last refresh found, in lots by asset, if they beat holding. */
  double @Nullable [] trades() {
    return trades;
  }

  private boolean visitAll(PackedAccount account, ProofTree tree) {
    trades = null;
    required = account.requiredBound;
    position = 0;
    leaves = 0;
    bound = 0;
    return visit(account, tree);
  }

  private boolean visit(PackedAccount account, ProofTree tree) {
    float[] tape = tree.tape();
    int start = position;
    if (!ProofTape.isBranch(tape, start)) {
      position = ProofTape.afterLeaf(tape, start);
      return visitLeaf(account, tree, start);
    }
    position += ProofTape.BRANCH_LENGTH;
    if (budget != null) {
      written.copy(tape, start, position);
    }
    int asset = ProofTape.branchAsset(tape, start);
    float lots = ProofTape.branchLots(tape, start);
    boolean upperFirst = ProofTape.isUpperFirst(tape, start);
    return visitSide(account, tree, asset, lots, upperFirst)
        && visitSide(account, tree, asset, lots, !upperFirst);
  }

  private boolean visitSide(
      PackedAccount account, ProofTree tree, int asset, float lots, boolean upper) {
    double before = narrow(account, asset, lots, upper);
    boolean proved = visit(account, tree);
    (upper ? bestTrade.low : bestTrade.high)[asset] = before;
    return proved;
  }

  private boolean visitLeaf(PackedAccount account, ProofTree tree, int start) {
    MarketConstants market = account.constants;
    float[] tape = tree.tape();
    int anchor = ProofTape.leafAnchor(tape, start);
    SearchBudget allowed = budget;
    // A tree's only leaf is refreshed because it failed, so it need not be checked again.
    if (allowed == null || (anchor != expiringAnchor && tree.leaves() > 1)) {
      if (anchor == NO_ANCHOR) {
        leaf.clear(market);
      } else {
        leaf.reset(market, drifts[anchor - tree.firstAnchor()]);
      }
      ProofTape.readLeaf(tape, start, market, rows.count(), leaf);
      if (accept(leaf.evaluate(account))) {
        if (allowed != null) {
          written.copy(tape, start, position);
          oldestAnchorInUse = Math.min(oldestAnchorInUse, anchor);
        }
        return true;
      }
    }
    return allowed != null && mendFrom(account, tape, start, allowed);
  }

  private boolean mendFrom(PackedAccount account, float[] tape, int start, SearchBudget allowed) {
    leaf.clear(account.constants);
    ProofTape.readLeaf(tape, start, account.constants, rows.count(), leaf);
    return mend(account, allowed);
  }

  /** Proves the current leaf, starting from the loaded dual point. */
  private boolean mend(PackedAccount account, SearchBudget allowed) {
    if (allowed.isSpent()) {
      return false;
    }
    allowed.spend(1);
    if (accept(ascent.improve(account, required))) {
      written.writeLeaf(account.constants, rows.count(), leaf, newAnchor);
      return true;
    }
    double change = rounding.round(account);
    if (change < (trades == null ? required : required + account.gap * (1 - MIN_PROGRESS))) {
      trades = rounding.lots(account.constants.size);
      required = change - account.gap;
      return seeksTrades && mend(account, allowed);
    }
    int asset = ascent.branchAsset;
    if (asset < 0) {
      return false;
    }
    float lots = ascent.branchLots;
    boolean upperFirst = ascent.prefersUpper;
    written.writeBranch(asset, lots, upperFirst);
    int parent = parents.length();
    parents.writeLeaf(account.constants, rows.count(), leaf, NO_ANCHOR);
    boolean proved =
        mendSide(account, parent, asset, lots, upperFirst, allowed)
            && mendSide(account, parent, asset, lots, !upperFirst, allowed);
    parents.truncate(parent);
    return proved;
  }

  private boolean mendSide(
      PackedAccount account,
      int parent,
      int asset,
      float lots,
      boolean upper,
      SearchBudget allowed) {
    double before = narrow(account, asset, lots, upper);
    boolean proved = mendFrom(account, parents.numbers(), parent, allowed);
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

  private boolean accept(double leafBound) {
    if (!(leafBound >= required)) {
      return false;
    }
    leaves++;
    bound = Math.min(bound, leafBound);
    return true;
  }
}
