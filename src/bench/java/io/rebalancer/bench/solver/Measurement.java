package io.rebalancer.bench.solver;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Problem;
import io.rebalancer.solver.Answers;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every solver's result on one problem. A value is a loss or a variance, and is infinite where a
 * solver has no allocation that keeps the rules.
 *
 * @param reference the best value that the suite's reference file knows
 */
record Measurement(
    Problem problem,
    double reference,
    OwnRuns.Timed own,
    OwnRuns.@Nullable Ticks ticks,
    Map<Peer, PeerRun> peers) {

  /** From best to worst. */
  enum Verdict {
    PROVED,
    UNPROVED,
    /** It broke a rule, or claimed a proof that a better allocation refutes. */
    WRONG
  }

  record PeerRun(Verdict verdict, double millis, double value) {}

  String name() {
    return problem.subscription().investorId();
  }

  boolean hasLoss() {
    return problem.subscription().objective() != null;
  }

  boolean isProved() {
    return own.answer().status().isProved();
  }

  double ownValue() {
    return requireNonNullElse(Answers.value(own.answer()), Double.POSITIVE_INFINITY);
  }

  double bestKnown() {
    return peers.values().stream()
        .mapToDouble(PeerRun::value)
        .reduce(Math.min(reference, ownValue()), Math::min);
  }

  /**
   * How far one value is above another: as a fraction of capital for a loss, and of the other for a
   * variance.
   */
  double excess(double value, double other) {
    return value == other ? 0 : (value - other) / (hasLoss() ? problem.capital() : other);
  }
}
