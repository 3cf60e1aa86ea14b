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
 * Branch and bound over one instance.
 *
 * <p>It takes the waiting node with the least bound and searches depth first below it for a while,
 * where each child starts from its parent's relaxation. What is left then waits as a bare path, so
 * the bound keeps closing and a node costs a few dozen bytes.
 */
final class BranchAndBound {
  /** With this many nodes waiting, a dive runs to its end, which adds no more. */
  private static final int MOST_WAITING = 100_000;

  /** The numbers that the saved relaxations of one dive may hold. */
  private static final int SAVED_NUMBERS = 4_000_000;

  private final ScaledProblem instance;
  private final Relaxation relaxation;
  private final Incumbent incumbent;
  private final SearchBudget allowance;
  private final FractionalTrades blend;
  private final PseudoCostBranching branching;
  private final ActiveSetState root;
  private final PriorityQueue<Node> waiting =
      new PriorityQueue<>(Comparator.comparingDouble(Node::bound));
  private final List<Node> siblings = new ArrayList<>();
  private final List<ActiveSetState> saved = new ArrayList<>();
  private final int mostSaved;
  private double bound;
  private long visited;
  private long nextRounding;

  /** A side of a split, below its parent, with the parent's bound. The root has no split. */
  private record Node(@Nullable Node parent, @Nullable Branch split, boolean up, double bound) {}

  BranchAndBound(RootNode start, double bound, Incumbent incumbent, SearchBudget allowance) {
    this.incumbent = incumbent;
    this.allowance = allowance;
    instance = start.instance;
    relaxation = start.relaxation;
    root = start.vertex();
    blend = new FractionalTrades(instance.size);
    branching = new PseudoCostBranching(instance, start.diagonal, relaxation, blend);
    mostSaved = SAVED_NUMBERS / (instance.size + 1) / (12 + Math.min(instance.size, 200));
    waiting.add(new Node(null, null, false, bound));
  }

  /** The least bound of what is not yet searched: infinite once the search is complete. */
  double openBound() {
    Node first = waiting.peek();
    return first == null ? Double.POSITIVE_INFINITY : first.bound;
  }

  long visited() {
    return visited;
  }

  /** Searches below the best waiting node, for about as many nodes as given. */
  void dive(int nodes) {
    Node node = waiting.remove();
    if (node.bound >= incumbent.cutoff()) {
      incumbent.giveUp(node.bound);
      waiting.clear();
      return;
    }
    replay(node);
    long end = waiting.size() < MOST_WAITING ? visited + nodes : Long.MAX_VALUE;
    while (node != null) {
      if ((visited & 7) == 0 ? allowance.isSpent() : allowance.nodesLeft() == 0) {
        waiting.add(node);
        break;
      }
      Branch split = visit(node);
      if (split != null) {
        node = descend(node, split);
      } else {
        node = visited < end ? backtrack() : null;
      }
    }
    waiting.addAll(siblings);
    siblings.clear();
  }

  private Node descend(Node node, Branch split) {
    boolean up = branching.estimate(split, true) < branching.estimate(split, false);
    if (split.atJump() && !incumbent.exists()) {
      up = split.above() > 0 || split.below() == instance.exit(split.asset());
    }
    int depth = siblings.size();
    if (depth < saved.size()) {
      relaxation.save(saved.get(depth));
    } else if (depth < mostSaved) {
      saved.add(relaxation.save(null));
    }
    siblings.add(new Node(node, split, !up, bound));
    Node child = new Node(node, split, up, bound);
    apply(child);
    return child;
  }

  private @Nullable Node backtrack() {
    while (!siblings.isEmpty()) {
      int depth = siblings.size() - 1;
      Node node = siblings.remove(depth);
      if (node.bound >= incumbent.cutoff()) {
        incumbent.giveUp(node.bound);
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

  private void replay(Node node) {
    relaxation.restore(root);
    for (Node step = node; step != null; step = step.parent) {
      apply(step);
    }
  }

  private void apply(Node node) {
    Branch split = node.split;
    if (split != null) {
      int i = split.asset();
      double from = node.up ? Math.max(split.above(), relaxation.low(i)) : relaxation.low(i);
      double to = node.up ? relaxation.high(i) : Math.min(split.below(), relaxation.high(i));
      relaxation.narrow(i, from, to);
    }
  }

  /** Bounds the node. Returns how to split it, or null if nothing more is to be found in it. */
  private @Nullable Branch visit(Node node) {
    visited++;
    allowance.spend(1);
    double solved = relaxation.solve(incumbent.cutoff());
    if (node.split != null) {
      branching.learn(node.split, node.up, Math.min(solved, incumbent.cutoff()) - node.bound);
    }
    bound = Math.max(node.bound, solved);
    while (bound < incumbent.cutoff() && relaxation.isSolved()) {
      relaxation.mix().describe(blend);
      if (!sharpen(true)) {
        Branch split = branching.choose(!incumbent.exists());
        if (split != null) {
          if (!incumbent.exists() && !split.atJump() && visited >= nextRounding) {
            nextRounding = 2 * visited + 20;
            double[] found =
                TabuSearch.from(instance, lastRounded(), relaxation.multipliers(), 3, allowance);
            if (found != null && incumbent.offer(instance.shares(found))) {
              continue;
            }
          }
          if (incumbent.value() < Double.POSITIVE_INFINITY) {
            relaxation.tighten(incumbent.ceiling(bound));
          }
          if (split.below() >= relaxation.low(split.asset())
              && split.above() <= relaxation.high(split.asset())) {
            return split;
          }
        } else {
          if (!incumbent.offer(instance.shares(lastRounded()))) {
            split = branching.chooseAmongAllowed();
            if (split != null) {
              return split;
            }
            if (!sharpen(false) && !relaxation.useTolerance()) {
              break;
            }
          }
        }
      }
      if (allowance.isLate()) {
        break;
      }
      bound = Math.max(bound, relaxation.solve(incumbent.cutoff()));
    }
    return bound < incumbent.cutoff() ? lastResort() : close();
  }

  private @Nullable Branch close() {
    incumbent.giveUp(bound);
    return null;
  }

  /**
   * Rounding has defeated the relaxation. A single point can still be judged by the plain model.
   */
  private @Nullable Branch lastResort() {
    Branch split = branching.halveWidest();
    split = split != null ? split : branching.ofTinySale();
    if (split != null) {
      return split;
    }
    double[] point = new double[instance.size];
    for (int i = 0; i < point.length; i++) {
      if (relaxation.low(i) < relaxation.high(i)) {
        return close();
      }
      point[i] = relaxation.low(i);
    }
    incumbent.offer(instance.shares(point));
    return null;
  }

  /** Makes curves exact where the mix relies on their error: if that is priced, or at all. */
  private boolean sharpen(boolean pricedOnly) {
    boolean changed = false;
    double room = Math.min(incumbent.cutoff() - bound, 0.01 * Math.abs(bound));
    for (int j = 0; j < instance.rows.caps; j++) {
      int row = instance.rows.linear + j;
      double allowed =
          pricedOnly
              ? 0.01 * room / relaxation.multiplier(row)
              : instance.rows.tolerance[row] / (4 * instance.size);
      for (int i = 0; i < instance.size && allowed < Double.POSITIVE_INFINITY; i++) {
        changed |= sharpen(i, j, blend.least[i], allowed);
        if (blend.greatest[i] > blend.least[i]) {
          changed |= sharpen(i, j, blend.greatest[i], allowed);
          changed |= !pricedOnly && sharpen(i, j, instance.nearest(i, blend.mean[i]), allowed);
        }
      }
    }
    return changed;
  }

  private boolean sharpen(int i, int cap, double x, double allowed) {
    return x != 0
        && instance.curve(i).shortfall(cap, x) > Math.max(allowed, 1e-13)
        && instance.sharpen(i, x);
  }

  /** The allowed trades nearest to those of the last node that was solved. */
  double[] lastRounded() {
    double[] x = new double[instance.size];
    Arrays.setAll(x, i -> instance.nearest(i, blend.mean[i]));
    return x;
  }
}
