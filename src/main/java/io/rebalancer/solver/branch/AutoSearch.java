package io.rebalancer.solver.branch;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.formulation.ScaledProblem;
import io.rebalancer.solver.lattice.ExpansionPoint;
import io.rebalancer.solver.lattice.LatticeSearch;
import io.rebalancer.solver.relaxation.BoundObserver;
import io.rebalancer.solver.search.SearchBudget;
import io.rebalancer.solver.search.SearchResult;
import org.jspecify.annotations.Nullable;

/**
 * The fast method: solve the relaxation, find an allocation, fix the assets that cannot improve on
 * it, and search the rest by lattice enumeration, tabu search and branch and bound.
 *
 * <p>It shares effort between those by node counts, never by the clock, so a node limit makes a run
 * repeatable.
 */
public final class AutoSearch {
  /**
   * The nodes for one turn of enumeration: at the first root, and at one whose diagonal D is not 0.
   */
  private static final int FIRST_ENUMERATION_NODES = 30;

  private static final int ENUMERATION_NODES = 300;

  /** With more unfixed assets than this, narrowing pays better than enumerating. */
  private static final int MAX_ENUMERATED_ASSETS = 160;

  /** The moves without a gain that end a tabu search. */
  private static final int TABU_PATIENCE = 20;

  private static final int FIRST_TABU_PATIENCE = 2;
  private static final int FIRST_DIVE_NODES = 30;
  private static final int DIVE_NODES = 100;

  /**
   * Nodes granted for each node of the tree: to the tabu search or the enumeration, and to an
   * enumeration whose bound leads the tree's.
   */
  private static final double SIDE_SEARCH_RATIO = 0.1;

  private static final double LEADING_ENUMERATION_RATIO = 3;

  /** The search restarts when narrowing would leave less than this fraction of the assets. */
  private static final double RESTART_FRACTION = 0.7;

  /** A tree with more nodes than this is not given up for a restart. */
  private static final int MAX_NODES_FOR_RESTART = 20_000;

  /** A tree stops for its D to be tuned once it has this many nodes for each asset, in turn. */
  private static final double[] NODES_BEFORE_TUNING = {0.5, 20};

  private static final int MAX_TUNING_ROUNDS = 8;

  /** Tuning ends with the second round that closes less than this share of the gap. */
  private static final double USEFUL_GAIN = 0.08;

  private final Problem problem;
  private final SearchBudget searchBudget;
  private final Incumbent incumbent;
  private final RootSolver rootSolver;
  private boolean withCharges;
  private boolean mustTune;
  private int tunings;

  /**
   * The first root's bound. Unlike later ones, it covers every trade, even those worse than the
   * best.
   */
  private double firstBound = Double.NEGATIVE_INFINITY;

  /**
   * A lower bound on the part of the problem that is still open. The incumbent keeps the bound of
   * the pruned parts.
   */
  private double bound;

  private AutoSearch(
      Problem problem,
      Incumbent incumbent,
      SearchBudget searchBudget,
      @Nullable BoundObserver observer) {
    this.problem = problem;
    this.incumbent = incumbent;
    this.searchBudget = searchBudget;
    rootSolver = new RootSolver(problem, incumbent, searchBudget, observer);
  }

  /**
   * Searches a problem whose capital is above 0.
   *
   * @param relativeGap 1 stops at the first allocation. Any other value applies only to a variance:
   *     a loss has the subscription's absolute gap.
   */
  public static SearchResult solve(Problem problem, double relativeGap, SearchBudget searchBudget) {
    return solve(problem, relativeGap, searchBudget, null);
  }

  /** The same search, which shows the observer every bound that its relaxations evaluate. */
  public static SearchResult solve(
      Problem problem,
      double relativeGap,
      SearchBudget searchBudget,
      @Nullable BoundObserver observer) {
    boolean minimisesLoss = problem.subscription().objective() != null;
    ScaledProblem scaled = new ScaledProblem(problem, minimisesLoss);
    Incumbent incumbent = new Incumbent(problem, relativeGap, scaled.valuePerUnit());
    AutoSearch search = new AutoSearch(problem, incumbent, searchBudget, observer);
    if (minimisesLoss) {
      return search.minimiseLoss(scaled);
    }
    search.run(scaled);
    if (search.mustAddCharges()) {
      search.bound = incumbent.reopen(search.bound);
      search.withCharges = true;
      search.run(new ScaledProblem(problem, true));
    }
    return incumbent.result(search.bound);
  }

  /** Charges are priced, so their caps cost little more. Holding gives the first cutoff. */
  private SearchResult minimiseLoss(ScaledProblem scaled) {
    withCharges = true;
    bound = Double.NEGATIVE_INFINITY;
    incumbent.offer(Portfolio.held(problem));
    if (bound < incumbent.cutoff()) {
      run(scaled);
    }
    SearchResult result = incumbent.result(bound);
    return new SearchResult(
        result.best(), Math.max(result.lowerBound(), firstBound * scaled.valuePerUnit()));
  }

  private boolean mustAddCharges() {
    return !withCharges && incumbent.chargeCapViolated();
  }

  private boolean isOver() {
    return bound >= incumbent.cutoff() || mustAddCharges() || searchBudget.isSpent();
  }

  private void run(ScaledProblem scaled) {
    if (scaled.isEmpty()) {
      bound = Double.POSITIVE_INFINITY;
      return;
    }
    if (problem.subscription().objective() != null) {
      firstBound = rootSolver.solveByNewton(scaled);
      bound = firstBound;
      if (bound >= incumbent.cutoff()) {
        return;
      }
    }
    double[] shares = problem.previous();
    double[] previous = shares == null ? null : scaled.tradesToward(shares);
    RootNode root = raiseBoundTo(rootSolver.first(scaled, previous));
    firstBound = Math.max(firstBound, root.bound);
    if (bound >= incumbent.cutoff()) {
      return;
    }
    double[] rounded = root.rounded();
    incumbent.offer(scaled.shares(rounded));
    if (previous != null) {
      incumbent.offer(scaled.shares(previous));
    }
    if (problem.subscription().objective() != null) {
      runElimination(root);
    }
    runEnumeration(rootSolver.isLarge(scaled) ? null : lattice(root), FIRST_ENUMERATION_NODES);
    if (bound < incumbent.cutoff() && !mustAddCharges()) {
      runTabu(root, previous == null ? rounded : previous, FIRST_TABU_PATIENCE);
    }
    while (!isOver()) {
      root = nextRoot(root);
      LatticeSearch lattice = root.scaled.size > MAX_ENUMERATED_ASSETS ? null : lattice(root);
      runEnumeration(lattice, ENUMERATION_NODES);
      if (!isOver()) {
        runTabu(root, root.rounded(), TABU_PATIENCE);
      }
      if (!isOver() && !root.wouldShrink(RESTART_FRACTION)) {
        runEnumeration(lattice, ENUMERATION_NODES);
        branchAndBound(root, lattice);
      }
    }
  }

  private RootNode nextRoot(RootNode last) {
    if (!mustTune) {
      return raiseBoundTo(
          rootSolver.hasTuned() ? rootSolver.tuned(last) : rootSolver.narrowed(last, bound));
    }
    mustTune = false;
    tunings++;
    RootNode root = last;
    double highest = last.bound;
    int poorRounds = 0;
    for (int round = 0; round < MAX_TUNING_ROUNDS && poorRounds < 2; round++) {
      root = raiseBoundTo(rootSolver.tuned(root));
      if (isOver() || !rootSolver.canTune(root)) {
        break;
      }
      double gap = Math.min(incumbent.cutoff() - highest, root.scaled.magnitude(highest));
      poorRounds += root.bound - highest < USEFUL_GAIN * gap ? 1 : 0;
      highest = Math.max(highest, root.bound);
    }
    return root;
  }

  private RootNode raiseBoundTo(RootNode root) {
    bound = Math.max(bound, root.bound);
    return root;
  }

  /** Runs branch and bound, tabu search and enumeration by turns, until the end or a restart. */
  private void branchAndBound(RootNode root, @Nullable LatticeSearch lattice) {
    BranchAndBound tree = new BranchAndBound(root, bound, incumbent, searchBudget);
    double value = incumbent.value();
    double tabuCredit = 0;
    double latticeCredit = 0;
    while (!isOver()) {
      long before = tree.visited();
      tree.dive(before == 0 ? FIRST_DIVE_NODES : DIVE_NODES);
      bound = Math.max(bound, tree.openBound());
      long dived = tree.visited() - before;
      tabuCredit += SIDE_SEARCH_RATIO * dived;
      if (!isOver() && tabuCredit > 0) {
        tabuCredit -= runTabu(root, tree.lastRounded(), TABU_PATIENCE);
      }
      if (lattice != null) {
        latticeCredit +=
            (lattice.bound() >= tree.openBound() ? LEADING_ENUMERATION_RATIO : SIDE_SEARCH_RATIO)
                * dived;
        latticeCredit -= runEnumeration(lattice, (long) latticeCredit);
      }
      mustTune =
          tunings < NODES_BEFORE_TUNING.length
              && tree.visited() >= NODES_BEFORE_TUNING[tunings] * root.scaled.size
              && rootSolver.canTune(root);
      if (mustTune) {
        return;
      }
      if (incumbent.value() < value && !isOver()) {
        value = incumbent.value();
        if (tree.visited() < MAX_NODES_FOR_RESTART && root.wouldShrink(RESTART_FRACTION)) {
          return;
        }
      }
    }
  }

  private void runElimination(RootNode root) {
    RootNode sparse = BackwardElimination.from(root, problem, rootSolver, searchBudget);
    if (sparse != null) {
      incumbent.offer(sparse.scaled.shares(sparse.rounded()));
      runTabu(sparse, sparse.rounded(), FIRST_TABU_PATIENCE);
    }
  }

  /** Returns the nodes that it took. */
  private long runTabu(RootNode root, double[] start, int patience) {
    long before = searchBudget.nodes();
    double[] found = TabuSearch.from(root.scaled, start, root.multipliers, patience, searchBudget);
    if (found != null) {
      incumbent.offer(root.scaled.shares(found));
    }
    return searchBudget.nodes() - before;
  }

  /** Returns the nodes that it took. */
  private long runEnumeration(@Nullable LatticeSearch lattice, long nodes) {
    long before = searchBudget.nodes();
    if (lattice != null && !isOver()) {
      lattice.advance(nodes);
      bound = Math.max(bound, lattice.bound());
    }
    return searchBudget.nodes() - before;
  }

  private @Nullable LatticeSearch lattice(RootNode root) {
    if (isOver() || !root.suitsEnumeration()) {
      return null;
    }
    LatticeSearch.SolutionSink sink =
        new LatticeSearch.SolutionSink() {
          @Override
          public double cutoff() {
            return incumbent.cutoff();
          }

          @Override
          public boolean offer(double[] trades) {
            incumbent.offer(root.scaled.shares(trades));
            return !mustAddCharges();
          }
        };
    ExpansionPoint expansion =
        new ExpansionPoint(root.scaled, root.diagonal, root.fractional.mean, root.multipliers);
    return new LatticeSearch(root.scaled, expansion, sink, searchBudget);
  }
}
