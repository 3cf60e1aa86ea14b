package io.rebalancer.solver.branch;

import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.relaxation.ActiveSetState;
import io.rebalancer.solver.relaxation.FractionalTrades;
import io.rebalancer.solver.relaxation.Relaxation;
import io.rebalancer.solver.search.SearchBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Best-first branch and bound with dives, below one root.
 *
 * <p>It takes the open node with the least bound and searches depth first below it for a while,
 * where each child starts from its parent's relaxation. The nodes that a dive leaves open keep only
 * their path from the root. So the bound keeps rising, and a node costs a few dozen bytes.
 */
final class BranchAndBound {
  /** With this many open nodes, a dive runs to its end, which adds no more. */
  private static final int MAX_OPEN_NODES = 100_000;

  /** The memory, in doubles, for the saved relaxations of one dive. */
  private static final int MAX_SAVED_NUMBERS = 4_000_000;

  /**
   * The most times that one node is solved again. A node needs about 15 at most, but near a bound
   * of 0 each new breakpoint may call for another, and no node limit would end that.
   */
  private static final int MAX_RESOLVES = 100;

  private final ScaledProblem scaled;
  private final Relaxation relaxation;
  private final Incumbent incumbent;
  private final SearchBudget searchBudget;
  private final FractionalTrades fractional;
  private final PseudoCostBranching branching;
  private final ActiveSetState root;
  private final PriorityQueue<TreeNode> openNodes =
      new PriorityQueue<>(Comparator.comparingDouble(TreeNode::bound));
  private final List<TreeNode> siblings = new ArrayList<>();
  private final List<ActiveSetState> saved = new ArrayList<>();
  private final int maxSaved;
  private double bound;
  private long visited;
  private long nextRounding;

  /** Once a node has passed {@link #MAX_RESOLVES}, breakpoints are added only for feasibility. */
  private boolean breakpointsDiverged;

  /** One child of a branch, with its parent's bound. The root has no branch. */
  private record TreeNode(
      @Nullable TreeNode parent, @Nullable Branch branch, boolean up, double bound) {}

  BranchAndBound(RootNode start, double bound, Incumbent incumbent, SearchBudget searchBudget) {
    this.incumbent = incumbent;
    this.searchBudget = searchBudget;
    scaled = start.scaled;
    relaxation = start.relaxation;
    root = start.savedState();
    fractional = new FractionalTrades(scaled.size);
    branching = new PseudoCostBranching(scaled, start.diagonal, relaxation, fractional);
    maxSaved = MAX_SAVED_NUMBERS / (scaled.size + 1) / (12 + Math.min(scaled.size, 200));
    openNodes.add(new TreeNode(null, null, false, bound));
  }

  /** The least bound of the open nodes: infinite once the search is complete. */
  double openBound() {
    TreeNode first = openNodes.peek();
    return first == null ? Double.POSITIVE_INFINITY : first.bound;
  }

  long visited() {
    return visited;
  }

  /** Searches below the best open node, for about as many nodes as given. */
  void dive(int nodes) {
    TreeNode node = openNodes.remove();
    if (node.bound >= incumbent.cutoff()) {
      incumbent.prune(node.bound);
      openNodes.clear();
      return;
    }
    replay(node);
    long end = openNodes.size() < MAX_OPEN_NODES ? visited + nodes : Long.MAX_VALUE;
    while (node != null) {
      if ((visited & 7) == 0 ? searchBudget.isSpent() : searchBudget.nodesLeft() == 0) {
        openNodes.add(node);
        break;
      }
      Branch branch = visit(node);
      if (branch != null) {
        node = descend(node, branch);
      } else {
        node = visited < end ? backtrack() : null;
      }
    }
    openNodes.addAll(siblings);
    siblings.clear();
  }

  private TreeNode descend(TreeNode node, Branch branch) {
    boolean up = branching.expectedGain(branch, true) < branching.expectedGain(branch, false);
    if (branch.atJump() && !incumbent.exists()) {
      up = branch.above() > 0 || branch.below() == scaled.exitTrade(branch.asset());
    }
    int depth = siblings.size();
    if (depth < saved.size()) {
      relaxation.save(saved.get(depth));
    } else if (depth < maxSaved) {
      saved.add(relaxation.save(null));
    }
    siblings.add(new TreeNode(node, branch, !up, bound));
    TreeNode child = new TreeNode(node, branch, up, bound);
    apply(child);
    return child;
  }

  private @Nullable TreeNode backtrack() {
    while (!siblings.isEmpty()) {
      int depth = siblings.size() - 1;
      TreeNode node = siblings.remove(depth);
      if (node.bound >= incumbent.cutoff()) {
        incumbent.prune(node.bound);
      } else {
        if (depth < saved.size()) {
          relaxation.restore(saved.get(depth));
          apply(node);
        } else {
          replay(node);
        }
        return node;
      }
    }
    return null;
  }

  private void replay(TreeNode node) {
    relaxation.restore(root);
    for (TreeNode step = node; step != null; step = step.parent) {
      apply(step);
    }
  }

  private void apply(TreeNode node) {
    Branch branch = node.branch;
    if (branch != null) {
      int i = branch.asset();
      double from = node.up ? Math.max(branch.above(), relaxation.low(i)) : relaxation.low(i);
      double to = node.up ? relaxation.high(i) : Math.min(branch.below(), relaxation.high(i));
      relaxation.narrow(i, from, to);
    }
  }

  /** Bounds the node. Returns how to branch, or null if the node is finished. */
  private @Nullable Branch visit(TreeNode node) {
    visited++;
    searchBudget.spend(1);
    double solved = relaxation.solve(incumbent.cutoff());
    if (node.branch != null) {
      branching.updatePseudoCosts(
          node.branch, node.up, Math.min(solved, incumbent.cutoff()) - node.bound);
    }
    bound = Math.max(node.bound, solved);
    int resolves = 0;
    while (bound < incumbent.cutoff() && relaxation.isSolved()) {
      relaxation.primal().writeTo(fractional);
      if (breakpointsDiverged || !addBreakpoint(true)) {
        Branch branch = branching.choose(!incumbent.exists());
        if (branch != null) {
          if (!incumbent.exists() && !branch.atJump() && visited >= nextRounding) {
            nextRounding = 2 * visited + 20;
            double[] found =
                TabuSearch.from(scaled, lastRounded(), relaxation.multipliers(), 3, searchBudget);
            if (found != null && incumbent.offer(scaled.shares(found))) {
              continue;
            }
          }
          if (incumbent.value() < Double.POSITIVE_INFINITY) {
            relaxation.tightenRanges(incumbent.fixingThreshold(bound));
          }
          if (branch.below() >= relaxation.low(branch.asset())
              && branch.above() <= relaxation.high(branch.asset())) {
            return branch;
          }
        } else {
          if (!incumbent.offer(scaled.shares(lastRounded()))) {
            branch = branching.chooseByRelaxationError();
            if (branch != null) {
              return branch;
            }
            if (!addBreakpoint(false) && !relaxation.useTolerance()) {
              break;
            }
          }
        }
      }
      if (++resolves > MAX_RESOLVES) {
        breakpointsDiverged = true;
        break;
      }
      if (searchBudget.isLate()) {
        break;
      }
      bound = Math.max(bound, relaxation.solve(incumbent.cutoff()));
    }
    return bound < incumbent.cutoff() ? fallbackBranch() : prune();
  }

  private @Nullable Branch prune() {
    incumbent.prune(bound);
    return null;
  }

  /**
   * For a node that rounding kept the relaxation from closing: branches without its help. Once
   * every trade is fixed, the model itself judges the one portfolio that is left.
   */
  private @Nullable Branch fallbackBranch() {
    Branch branch = branching.bisectWidestRange();
    branch = branch != null ? branch : branching.branchOnTinySale();
    if (branch != null) {
      return branch;
    }
    double[] point = new double[scaled.size];
    for (int i = 0; i < point.length; i++) {
      if (relaxation.low(i) < relaxation.high(i)) {
        return prune();
      }
      point[i] = relaxation.low(i);
    }
    incumbent.offer(scaled.shares(point));
    return null;
  }

  /**
   * Adds breakpoints where the relaxed solution relies on an underestimated charge: where the error
   * times its multiplier matters to the bound, or else where the error matters to feasibility.
   */
  private boolean addBreakpoint(boolean weightedByMultiplier) {
    boolean changed = false;
    double gap = Math.min(incumbent.cutoff() - bound, 0.01 * scaled.magnitude(bound));
    int columns = weightedByMultiplier ? scaled.columnCount() : scaled.rows.separableCount;
    for (int j = 0; j < columns; j++) {
      double allowed =
          weightedByMultiplier
              ? 0.01 * gap / relaxation.columnWeight(j)
              : scaled.rows.tolerance[scaled.rows.firstSeparable + j] / (4 * scaled.size);
      for (int i = 0; i < scaled.size && allowed < Double.POSITIVE_INFINITY; i++) {
        changed |= addBreakpoint(i, j, fractional.least[i], allowed);
        if (fractional.greatest[i] > fractional.least[i]) {
          changed |= addBreakpoint(i, j, fractional.greatest[i], allowed);
          changed |=
              !weightedByMultiplier
                  && addBreakpoint(i, j, scaled.nearest(i, fractional.mean[i]), allowed);
        }
      }
    }
    return changed;
  }

  private boolean addBreakpoint(int i, int constraint, double x, double allowed) {
    return x != 0
        && scaled.terms(i).underestimate(constraint, x) > Math.max(allowed, 1e-13)
        && scaled.addBreakpoint(i, x);
  }

  /** The allowed trades nearest to those of the last node that was solved. */
  double[] lastRounded() {
    double[] x = new double[scaled.size];
    Arrays.setAll(x, i -> scaled.nearest(i, fractional.mean[i]));
    return x;
  }
}
