package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Violation;
import io.rebalancer.solver.search.SearchResult;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the value of a lever that is nearest to the given one and makes the problem feasible.
 *
 * <p>It need not be monotone. The search asks about a whole range at once, through a problem that
 * is feasible if any value in the range is, and halves the ranges that it cannot rule out, nearest
 * first. A value counts only when a solved portfolio keeps every rule at it. Values are counted in
 * ticks of the lever's last decimal.
 */
final class RemedySearch {
  /** A problem that is feasible if some value from {@code low} to {@code high} is. */
  interface Cover {
    Problem of(double low, double high);
  }

  /**
   * A value that works.
   *
   * @param settled false if a limit left open a change that is smaller by more than a tenth
   */
  record Found(double value, boolean settled) {}

  private static final double MOST_EXCESS = 1.1;

  private final RemedyParameter lever;
  private final FeasibilityOracle prober;
  private final double ticksPerUnit;
  private final double given;

  /** The nearest value that fits, and the one to advise: that, but clear of the tolerance. */
  private @Nullable Long best;

  private long advised;
  private long farthest;
  private int direction;
  private int probesLeft;

  /** The ticks from the given value to the nearest range that a probe left undecided. */
  private double nearestOpen = Double.POSITIVE_INFINITY;

  private RemedySearch(RemedyParameter lever, FeasibilityOracle prober) {
    this.lever = lever;
    this.prober = prober;
    ticksPerUnit = Math.pow(10, lever.scale().decimals());
    given = lever.given() * ticksPerUnit;
  }

  static @Nullable Found of(RemedyParameter lever, FeasibilityOracle prober) {
    RemedySearch search = new RemedySearch(lever, prober);
    lever.explore().accept(search);
    if (search.best == null) {
      return null;
    }
    double change = Math.abs(search.best - search.given);
    return new Found(search.value(search.advised), change <= MOST_EXCESS * search.nearestOpen);
  }

  boolean hasFound() {
    return best != null;
  }

  /** Searches a range as if each value allowed all that the nearer ones do. */
  void bisect(double near, double far) {
    search(near, far, (low, high) -> lever.at().apply(far > near ? high : low), Integer.MAX_VALUE);
  }

  void search(double near, double far, Cover cover, int mostProbes) {
    direction = far > near ? 1 : -1;
    probesLeft = mostProbes;
    farthest = Math.round(far * ticksPerUnit);
    visit(Math.round(near * ticksPerUnit + 0.499 * direction), farthest, cover);
  }

  private void visit(long near, long limit, Cover cover) {
    long far = stillOfUse(limit);
    if (direction * (far - near) < 0 || probesLeft-- <= 0) {
      return;
    }
    SearchResult outcome =
        prober.probe(() -> cover.of(value(Math.min(near, far)), value(Math.max(near, far))));
    Portfolio witness = outcome.best();
    if (witness == null) {
      if (!outcome.isInfeasible() && prober.wasCutShort()) {
        nearestOpen = Math.min(nearestOpen, Math.abs(near - given));
      }
      return;
    }
    double[] shares = new double[witness.problem().size()];
    Arrays.setAll(shares, witness::shares);
    boolean fits = keepFirstFit(shares, near, far);
    long end = stillOfUse(far);
    if (fits || direction * (end - near) >= lever.scale().resolution()) {
      long middle = near + (end - near) / 2;
      visit(near, middle, cover);
      visit(middle + direction, end, cover);
    }
  }

  /** Draws an end in to where a value would be nearer than the best by the resolution. */
  private long stillOfUse(long end) {
    if (best == null) {
      return end;
    }
    long reach =
        Math.round(given + direction * (Math.abs(best - given) - lever.scale().resolution()));
    return direction * (end - reach) > 0 ? reach : end;
  }

  /** Each rule is linear in a lever, so the first value that mends all can be found by halving. */
  private boolean keepFirstFit(double[] shares, long near, long far) {
    Map<String, Double> broken = brokenAt(near, shares);
    long before = near;
    long after = broken.isEmpty() ? near : far;
    if (!Collections.disjoint(brokenAt(after, shares).keySet(), broken.keySet())) {
      return false;
    }
    while (Math.abs(after - before) > 1) {
      long middle = before + (after - before) / 2;
      if (Collections.disjoint(brokenAt(middle, shares).keySet(), broken.keySet())) {
        after = middle;
      } else {
        before = middle;
      }
    }
    if (!brokenAt(after, shares).isEmpty()) {
      return false;
    }
    long strict =
        before
            + direction
                * ticksToNoExcess(broken, brokenAt(before, shares), Math.abs(before - near));
    boolean inRange = direction * (strict - after) > 0 && direction * (farthest - strict) >= 0;
    best = after;
    advised = inRange && brokenAt(strict, shares).isEmpty() ? strict : after;
    return true;
  }

  /** Follows the excesses down to 0, so that a remedy does not lean on the model's tolerance. */
  private static long ticksToNoExcess(
      Map<String, Double> first, Map<String, Double> later, long apart) {
    double ticks = 0;
    for (Map.Entry<String, Double> excess : later.entrySet()) {
      double fall = first.getOrDefault(excess.getKey(), 0.0) - excess.getValue();
      ticks = fall > 0 ? Math.max(ticks, apart * excess.getValue() / fall) : ticks;
    }
    return (long) Math.ceil(ticks - 1e-3);
  }

  /** The largest excess over each rule that is broken. */
  private Map<String, Double> brokenAt(long ticks, double[] shares) {
    Portfolio portfolio = Portfolio.of(lever.at().apply(value(ticks)), shares);
    return portfolio.violations().stream()
        .collect(Collectors.toMap(Violation::rule, Violation::excess, Math::max));
  }

  private double value(long ticks) {
    return ticks / ticksPerUnit;
  }
}
