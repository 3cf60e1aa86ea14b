package io.rebalancer.solver.branch;

import io.rebalancer.model.Problem;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.lattice.ExpansionPoint;
import io.rebalancer.solver.lattice.LatticeSearch;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import org.jspecify.annotations.Nullable;

/**
 * The fast method: relax, find an allocation, drop the assets that cannot help, and search.
 *
 * <p>It rations its parts in nodes, never by the clock, so a node limit makes a run repeatable.
 */
public final class AutoSearch {
  /** The nodes that a turn of enumeration gets, before V is split and after. */
  private static final int UNSPLIT = 30;

  private static final int SPLIT = 300;

  /** With more assets open than this, narrowing pays better than enumerating. */
  private static final int ENUMERABLE = 160;

  /** The moves without a gain that end a tabu search. */
  private static final int PATIENCE = 20;

  private static final int FIRST_PATIENCE = 2;
  private static final int FIRST_DIVE = 30;
  private static final int DIVE = 100;

  /** Nodes for each node of the tree: for a side search, and for an enumeration that is ahead. */
  private static final double ASIDE = 0.1;

  private static final double AHEAD = 3;

  /** The search starts again when it can keep less than this share of the assets. */
  private static final double SHRUNK = 0.7;

  /** A tree with more nodes than this is worth more than a new start. */
  private static final int GROWN = 20_000;

  private final Problem problem;
  private final SearchBudget allowance;
  private final Incumbent incumbent;
  private final RootSolver roots;
  private boolean withCharges;

  /** Holds for all that is neither searched nor given up. */
  private double bound;

  private AutoSearch(Problem problem, Incumbent incumbent, SearchBudget allowance) {
    this.problem = problem;
    this.incumbent = incumbent;
    this.allowance = allowance;
    roots = new RootSolver(problem, incumbent, allowance);
  }

  /** Searches a problem whose capital is above 0. A gap of 1 stops at the first allocation. */
  public static SearchResult solve(Problem problem, double relativeGap, SearchBudget allowance) {
    ScaledProblem instance = new ScaledProblem(problem, false);
    Incumbent incumbent = new Incumbent(problem, relativeGap, instance.variancePerUnit());
    AutoSearch search = new AutoSearch(problem, incumbent, allowance);
    search.run(instance);
    if (search.mustAddCharges()) {
      search.bound = incumbent.reopen(search.bound);
      search.withCharges = true;
      search.run(new ScaledProblem(problem, true));
    }
    return incumbent.outcome(search.bound);
  }

  private boolean mustAddCharges() {
    return !withCharges && incumbent.chargesBind();
  }

  private boolean isOver() {
    return bound >= incumbent.cutoff() || mustAddCharges() || allowance.isSpent();
  }

  private void run(ScaledProblem instance) {
    if (instance.isEmpty()) {
      bound = Double.POSITIVE_INFINITY;
      return;
    }
    double[] shares = problem.previous();
    double[] previous = shares == null ? null : instance.tradesToward(shares);
    RootNode root = bounding(roots.first(instance, previous));
    if (bound >= incumbent.cutoff()) {
      return;
    }
    double[] rounded = root.rounded();
    incumbent.offer(instance.shares(rounded));
    if (previous != null) {
      incumbent.offer(instance.shares(previous));
    }
    advance(roots.isLarge(instance) ? null : lattice(root), UNSPLIT);
    if (bound < incumbent.cutoff() && !mustAddCharges()) {
      improve(root, previous == null ? rounded : previous, FIRST_PATIENCE);
    }
    while (!isOver()) {
      root = bounding(roots.narrowed(root, bound));
      LatticeSearch lattice = root.instance.size > ENUMERABLE ? null : lattice(root);
      advance(lattice, SPLIT);
      if (!isOver()) {
        improve(root, root.rounded(), PATIENCE);
      }
      if (!isOver() && !root.wouldShrink(SHRUNK)) {
        advance(lattice, SPLIT);
        branch(root, lattice);
      }
    }
  }

  private RootNode bounding(RootNode root) {
    bound = Math.max(bound, root.bound);
    return root;
  }

  /** Runs a tree, a tabu search and an enumeration by turns, until the end or a new start. */
  private void branch(RootNode root, @Nullable LatticeSearch lattice) {
    BranchAndBound tree = new BranchAndBound(root, bound, incumbent, allowance);
    double value = incumbent.value();
    double tabuCredit = 0;
    double latticeCredit = 0;
    while (!isOver()) {
      long before = tree.visited();
      tree.dive(before == 0 ? FIRST_DIVE : DIVE);
      bound = Math.max(bound, tree.openBound());
      long dived = tree.visited() - before;
      tabuCredit += ASIDE * dived;
      if (!isOver() && tabuCredit > 0) {
        tabuCredit -= improve(root, tree.lastRounded(), PATIENCE);
      }
      if (lattice != null) {
        latticeCredit += (lattice.bound() >= tree.openBound() ? AHEAD : ASIDE) * dived;
        latticeCredit -= advance(lattice, (long) latticeCredit);
      }
      if (incumbent.value() < value && !isOver()) {
        value = incumbent.value();
        if (tree.visited() < GROWN && root.wouldShrink(SHRUNK)) {
          return;
        }
      }
    }
  }

  /** Returns the nodes that it took. */
  private long improve(RootNode root, double[] start, int patience) {
    long before = allowance.nodes();
    double[] found = TabuSearch.from(root.instance, start, root.multipliers, patience, allowance);
    if (found != null) {
      incumbent.offer(root.instance.shares(found));
    }
    return allowance.nodes() - before;
  }

  /** Returns the nodes that it took. */
  private long advance(@Nullable LatticeSearch lattice, long nodes) {
    long before = allowance.nodes();
    if (lattice != null && !isOver()) {
      lattice.advance(nodes);
      bound = Math.max(bound, lattice.bound());
    }
    return allowance.nodes() - before;
  }

  private @Nullable LatticeSearch lattice(RootNode root) {
    if (isOver() || !root.suitsLattice()) {
      return null;
    }
    LatticeSearch.SolutionSink goal =
        new LatticeSearch.SolutionSink() {
          @Override
          public double cutoff() {
            return incumbent.cutoff();
          }

          @Override
          public boolean offer(double[] trades) {
            incumbent.offer(root.instance.shares(trades));
            return !mustAddCharges();
          }
        };
    ExpansionPoint centre =
        new ExpansionPoint(root.instance, root.diagonal, root.blend.mean, root.multipliers);
    return new LatticeSearch(root.instance, centre, goal, allowance);
  }
}
