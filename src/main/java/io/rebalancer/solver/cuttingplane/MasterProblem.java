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
 * Step 4: finds points in whole lots that keep the linear rules and the cuts, by branch and bound.
 *
 * <p>Cuts only shrink the system, so one tree serves every iteration. In each box it takes the
 * point of least η, which lies deepest inside the cuts on the objective (Remark 2). Depth is only
 * preferred: a box is given up when it has no better point at all. Of two parts it enters first the
 * one that moves against the last gradient (Remark 4).
 */
final class MasterProblem {
  /** Past about this many numbers in open boxes it goes depth first, which opens few more. */
  private static final int MOST_NUMBERS = 8_000_000;

  private static final int CUTS_BEFORE_BRANCHING = 2;

  /** Parallel cuts can stall the simplex method. Past this, only divisible assets get more. */
  private static final int MOST_CUTS_IN_A_BOX = 500;

  /** What the system needs to know from the method that drives it. */
  interface Guide {
    /** The least objective in a box where η is at least this. */
    double bound(double eta, Box box);

    /** A box whose bound reaches this holds no point that is better by more than the gap. */
    double level();

    /** May cut off a point that is not in whole lots, and tells whether it did. */
    boolean cutFraction(double[] point);
  }

  /** One narrowed range, and those before it. */
  private record Path(@Nullable Path before, int asset, double low, double high) {}

  private record Part(@Nullable Path path, Basis basis, double eta, double bound) {}

  private final TradeSpace space;
  private final Guide guide;
  private final SearchBudget allowance;
  private final CutPool cuts;
  private final Box whole;
  private final PriorityQueue<Part> open =
      new PriorityQueue<>(Comparator.comparingDouble(Part::eta));
  private final Deque<Part> next = new ArrayDeque<>();
  private double[] gradient;
  private double closedBound = Double.POSITIVE_INFINITY;

  private @Nullable Part current;
  private Box box;
  private double[] vertex;
  private double eta;
  private int fractionCuts;
  private int cutsInBox;

  /** Starts from one cut on the objective, and the least value that η needs. */
  MasterProblem(TradeSpace space, Cut first, double floor, Guide guide, SearchBudget allowance) {
    this.space = space;
    this.guide = guide;
    this.allowance = allowance;
    cuts = new CutPool(space.rules());
    whole = space.box();
    box = whole;
    vertex = whole.low;
    gradient = first.slope;
    Cut ground = Cut.floor(floor, first);
    cuts.add(ground);
    cuts.add(first);
    next.push(new Part(null, new Basis(ground), floor, guide.bound(floor, whole)));
  }

  /** The next point, or null where there is none or the allowance is spent. */
  double @Nullable [] nextPoint() {
    while (!allowance.isSpent()) {
      Part part = current == null ? enterNext() : current;
      if (part == null) {
        return null;
      }
      allowance.spend(1);
      DualSimplex program = new DualSimplex(cuts, box, part.basis, allowance);
      double least = Math.max(part.eta, program.solve());
      if (least == Double.POSITIVE_INFINITY) {
        current = null;
        continue;
      }
      current =
          new Part(part.path, part.basis, least, Math.max(part.bound, guide.bound(least, box)));
      vertex = program.point();
      eta = program.eta();
      if (isSettled()) {
        continue;
      }
      BoxSplit split = fraction();
      if (split == null) {
        return space.vector(i -> space.domain(i).nearest(vertex[i]));
      }
      if (fractionCuts++ >= CUTS_BEFORE_BRANCHING || !guide.cutFraction(vertex)) {
        branch(split);
      }
    }
    return null;
  }

  private @Nullable Part enterNext() {
    Part part = next.isEmpty() ? open.poll() : next.pop();
    while (part != null && part.bound >= guide.level()) {
      closedBound = Math.min(closedBound, part.bound);
      part = next.isEmpty() ? open.poll() : next.pop();
    }
    if (part != null) {
      box = whole.copy();
      for (Path path = part.path; path != null; path = path.before) {
        box.low[path.asset] = Math.max(box.low[path.asset], path.low);
        box.high[path.asset] = Math.min(box.high[path.asset], path.high);
      }
      cuts.enter(part.basis.rows);
      fractionCuts = 0;
      cutsInBox = 0;
    }
    return part;
  }

  /** The asset that is furthest from an allowed trade. */
  private @Nullable BoxSplit fraction() {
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

  /** Adds a cut if it removes the last vertex by more than a margin in η, and tells whether so. */
  boolean add(Cut cut, boolean local, double margin) {
    if (!cut.isFinite() || !(cut.excess(vertex, eta + margin) > 2 * Cut.TOLERANCE)) {
      return false;
    }
    if (++cutsInBox > MOST_CUTS_IN_A_BOX && (isOpen(false) || !isOpen(true))) {
      return false;
    }
    if (local) {
      cuts.addLocal(cut);
    } else {
      cuts.add(cut);
    }
    gradient = cut.lift > 0 ? cut.slope : gradient;
    return true;
  }

  /** Whether the box leaves a choice in a divisible asset, or else in one of whole lots. */
  private boolean isOpen(boolean divisible) {
    return IntStream.range(0, space.size)
        .anyMatch(i -> !box.isFixed(i) && space.domain(i).divisible == divisible);
  }

  /** Closes the box of the last point if it cannot hold a better one, and tells whether so. */
  boolean isSettled() {
    if (current != null && current.bound >= guide.level()) {
      close(true);
    }
    return current == null;
  }

  /** Leaves the box of the last point. Unless all of it was seen, its bound still counts. */
  void close(boolean keepBound) {
    if (current != null && keepBound) {
      closedBound = Math.min(closedBound, current.bound);
    }
    current = null;
  }

  void branch(BoxSplit split) {
    Part parent = current;
    if (parent == null) {
      return;
    }
    int asset = split.asset();
    Path left = new Path(parent.path, asset, box.low[asset], split.left());
    Path right = new Path(parent.path, asset, split.right(), box.high[asset]);
    boolean leftFirst = gradient[asset] > 0;
    Part later = new Part(leftFirst ? right : left, parent.basis.copy(), parent.eta, parent.bound);
    if (open.size() < MOST_NUMBERS / (100 + 4 * space.size)) {
      open.add(later);
    } else {
      next.push(later);
    }
    next.push(new Part(leftFirst ? left : right, parent.basis, parent.eta, parent.bound));
    current = null;
  }

  /** No point that is still unseen has a lower objective. Infinite where there is none. */
  double bound() {
    return Stream.concat(Stream.ofNullable(current), Stream.concat(open.stream(), next.stream()))
        .mapToDouble(Part::bound)
        .reduce(closedBound, Math::min);
  }
}
