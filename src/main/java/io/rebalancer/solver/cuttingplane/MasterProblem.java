package io.rebalancer.solver.cuttingplane;

import io.rebalancer.solver.search.SearchBudget;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Step 4, the master problem: finds points in whole lots that satisfy the linear rules and the
 * cuts, by branch and bound.
 *
 * <p>Cuts only shrink the feasible set, so one tree serves every iteration. In each box it takes
 * the point of least η, which lies deepest inside the cuts on the objective (Remark 2). That is
 * only a preference: a box is pruned only when it has no better point at all. Of two children, it
 * first enters the one that moves against the last gradient (Remark 4).
 */
final class MasterProblem {
  /**
   * Once the open boxes hold about this many numbers, it goes depth first, which opens few more.
   */
  private static final int MAX_OPEN_NUMBERS = 8_000_000;

  private static final int CUTS_BEFORE_BRANCHING = 2;

  /**
   * Parallel cuts can stall the simplex method. Past this many, a box gets more only if all its
   * unfixed assets are divisible.
   */
  private static final int MAX_CUTS_PER_BOX = 500;

  /** What the master problem needs from the stage that drives it. */
  interface StageCallbacks {
    /** A lower bound on the objective in a box where η is at least this. */
    double bound(double eta, Box box);

    /** A box whose bound reaches this holds no point that is better by more than the gap. */
    double cutoff();

    /** May cut off a point that is not in whole lots. Returns whether it did. */
    boolean cutFractionalPoint(double[] point);
  }

  /** One narrowed range, linked to the earlier ones on the path from the root. */
  private record RangeChange(@Nullable RangeChange parent, int asset, double low, double high) {}

  private record OpenBox(@Nullable RangeChange path, Basis basis, double eta, double bound) {}

  private final TradeSpace space;
  private final StageCallbacks stage;
  private final SearchBudget searchBudget;
  private final CutPool cuts;
  private final Box rootBox;
  private final PriorityQueue<OpenBox> open =
      new PriorityQueue<>(Comparator.comparingDouble(OpenBox::eta));
  private final Deque<OpenBox> next = new ArrayDeque<>();
  private double[] gradient;
  private double prunedBound = Double.POSITIVE_INFINITY;

  private @Nullable OpenBox current;
  private Box box;
  private double[] vertex;
  private double eta;
  private int fractionalCuts;
  private int cutsInBox;

  /** Starts from one cut on the objective, and a trivial lower bound on η. */
  MasterProblem(
      TradeSpace space, Cut first, double floor, StageCallbacks stage, SearchBudget searchBudget) {
    this.space = space;
    this.stage = stage;
    this.searchBudget = searchBudget;
    cuts = new CutPool(space.rules());
    rootBox = space.box();
    box = rootBox;
    vertex = rootBox.low;
    gradient = first.slope;
    Cut floorCut = Cut.floor(floor, first);
    cuts.add(floorCut);
    cuts.add(first);
    next.push(new OpenBox(null, new Basis(floorCut), floor, stage.bound(floor, rootBox)));
  }

  /** The next point, or null where there is none or the search budget is spent. */
  double @Nullable [] nextPoint() {
    while (!searchBudget.isSpent()) {
      OpenBox node = current == null ? enterNext() : current;
      if (node == null) {
        return null;
      }
      searchBudget.spend(1);
      DualSimplex program = new DualSimplex(cuts, box, node.basis, searchBudget);
      double least = Math.max(node.eta, program.solve());
      if (least == Double.POSITIVE_INFINITY) {
        current = null;
        continue;
      }
      current =
          new OpenBox(node.path, node.basis, least, Math.max(node.bound, stage.bound(least, box)));
      vertex = program.point();
      eta = program.eta();
      if (pruneIfAboveCutoff()) {
        continue;
      }
      BoxSplit split = mostFractional();
      if (split == null) {
        return space.vector(i -> space.domain(i).nearest(vertex[i]));
      }
      if (fractionalCuts++ >= CUTS_BEFORE_BRANCHING || !stage.cutFractionalPoint(vertex)) {
        branch(split);
      }
    }
    return null;
  }

  private @Nullable OpenBox enterNext() {
    OpenBox node = next.isEmpty() ? open.poll() : next.pop();
    while (node != null && node.bound >= stage.cutoff()) {
      prunedBound = Math.min(prunedBound, node.bound);
      node = next.isEmpty() ? open.poll() : next.pop();
    }
    if (node != null) {
      box = rootBox.copy();
      for (RangeChange path = node.path; path != null; path = path.parent) {
        box.low[path.asset] = Math.max(box.low[path.asset], path.low);
        box.high[path.asset] = Math.min(box.high[path.asset], path.high);
      }
      cuts.enter(node.basis.rows);
      fractionalCuts = 0;
      cutsInBox = 0;
    }
    return node;
  }

  /**
   * A split of the asset that is furthest from an allowed trade, or null if every trade is allowed.
   */
  private @Nullable BoxSplit mostFractional() {
    BoxSplit split = null;
    double furthest = 0;
    for (int i = 0; i < space.size; i++) {
      AllowedTrades domain = space.domain(i);
      double left = domain.floor(vertex[i]);
      double right = domain.ceiling(vertex[i]);
      double distance = Math.min(vertex[i] - left, right - vertex[i]);
      if (left < right && distance > furthest && (!domain.divisible || distance > Cut.TOLERANCE)) {
        furthest = distance;
        split = new BoxSplit(i, left, right);
      }
    }
    return split;
  }

  /** The box of the last point. */
  Box box() {
    return box;
  }

  /**
   * Adds a cut if it removes the last vertex by more than a margin in η. Returns whether it did.
   */
  boolean add(Cut cut, boolean local, double margin) {
    if (!cut.isFinite() || !(cut.excess(vertex, eta + margin) > 2 * Cut.TOLERANCE)) {
      return false;
    }
    if (++cutsInBox > MAX_CUTS_PER_BOX && (hasUnfixedAsset(false) || !hasUnfixedAsset(true))) {
      return false;
    }
    if (local) {
      cuts.addLocal(cut);
    } else {
      cuts.add(cut);
    }
    gradient = cut.etaCoefficient > 0 ? cut.slope : gradient;
    return true;
  }

  /** Whether some asset of the given kind, divisible or in whole lots, is not fixed in the box. */
  private boolean hasUnfixedAsset(boolean divisible) {
    return IntStream.range(0, space.size)
        .anyMatch(i -> !box.isFixed(i) && space.domain(i).divisible == divisible);
  }

  /**
   * Prunes the box of the last point if it cannot hold a better one. Returns whether it is closed.
   */
  boolean pruneIfAboveCutoff() {
    if (current != null && current.bound >= stage.cutoff()) {
      close(true);
    }
    return current == null;
  }

  /**
   * Closes the box of the last point. Its bound must be kept unless every point in it was visited.
   */
  void close(boolean keepBound) {
    if (current != null && keepBound) {
      prunedBound = Math.min(prunedBound, current.bound);
    }
    current = null;
  }

  void branch(BoxSplit split) {
    OpenBox parent = current;
    if (parent == null) {
      return;
    }
    int asset = split.asset();
    RangeChange left = new RangeChange(parent.path, asset, box.low[asset], split.left());
    RangeChange right = new RangeChange(parent.path, asset, split.right(), box.high[asset]);
    boolean leftFirst = gradient[asset] > 0;
    OpenBox later =
        new OpenBox(leftFirst ? right : left, parent.basis.copy(), parent.eta, parent.bound);
    if (open.size() < MAX_OPEN_NUMBERS / (100 + 4 * space.size)) {
      open.add(later);
    } else {
      next.push(later);
    }
    next.push(new OpenBox(leftFirst ? left : right, parent.basis, parent.eta, parent.bound));
    current = null;
  }

  /** A lower bound on the objective of every unvisited point. Infinite where there is none. */
  double bound() {
    return Stream.concat(Stream.ofNullable(current), Stream.concat(open.stream(), next.stream()))
        .mapToDouble(OpenBox::bound)
        .reduce(prunedBound, Math::min);
  }
}
