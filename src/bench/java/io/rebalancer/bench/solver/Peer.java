package io.rebalancer.bench.solver;

import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A general solver, on one thread and at the problem's own gap. */
public enum Peer {
  /** On the factored form, with every charge exact on the lot grid. */
  SCIP,
  /**
   * The same without the charge rules, which are added only if the answer breaks a cap. A loss
   * cannot do without them.
   */
  SCIP_LAZY,

  /**
   * On the dense form that its QP needs, with the charge rules added as in SCIP_LAZY. It has no
   * absolute gap, which a loss needs, and that form has no sale of a remainder.
   */
  OJALGO;

  private static final Set<String> CHARGE_RULES =
      Set.of("feeCap", "taxCap", "limits.perYear.fees", "limits.perYear.taxes");

  /**
   * What a solver said. The time leaves out building its model.
   *
   * @param proved whether it claims an optimum, or that nothing is feasible
   */
  public record Answer(boolean proved, @Nullable Portfolio portfolio, double millis) {}

  /** Whether the formulation can state the problem, at a size where the peer keeps to its time. */
  public boolean accepts(Problem problem) {
    return Formulation.accepts(problem)
        && problem.size() <= (this == OJALGO ? 50 : 1000)
        && (this == SCIP || problem.subscription().objective() == null)
        && (this != OJALGO || !problem.market().sellRemainders());
  }

  public Answer solve(Problem problem, double millis) {
    if (problem.subscription().objective() != null) {
      return minimiseLoss(problem, millis);
    }
    Answer first = solve(problem, this == SCIP, millis);
    boolean breaksCap =
        first.portfolio != null
            && first.portfolio.violations().stream()
                .anyMatch(broken -> CHARGE_RULES.contains(broken.rule()));
    if (this == SCIP || !breaksCap) {
      return first;
    }
    Answer second = solve(problem, true, Math.max(1, millis - first.millis));
    return new Answer(second.proved, second.portfolio, first.millis + second.millis);
  }

  private Answer solve(Problem problem, boolean withCharges, double millis) {
    Formulation formulation = new Formulation(problem, withCharges, this == OJALGO);
    if (formulation.isEmpty()) {
      return new Answer(true, null, 0);
    }
    double gap = problem.subscription().solver().relativeGap();
    MixedIntegerProgram.Result result =
        this == OJALGO
            ? OjAlgo.solve(formulation.program, gap, millis)
            : Scip.solve(formulation.program, gap, millis);
    Portfolio portfolio = result.values().isEmpty() ? null : formulation.portfolio(result.values());
    return new Answer(result.proved(), portfolio, result.millis());
  }

  /**
   * SCIP is several times slower on the dense form, so a loss gets the factored one. Holding is
   * compared outside the program. As this project's solver does, SCIP may stop as soon as its bound
   * shows that no trade beats holding.
   */
  private Answer minimiseLoss(Problem problem, double millis) {
    Formulation formulation = new Formulation(problem, true, false);
    if (formulation.isEmpty()) {
      return new Answer(true, null, 0);
    }
    Portfolio held = Portfolio.held(problem);
    double lossIfHeld =
        held.violations().isEmpty() ? held.objectiveValue() : Double.POSITIVE_INFINITY;
    double gap = Formulation.BP * problem.subscription().solver().absoluteGapOrDefault();
    MixedIntegerProgram.Result result =
        Scip.solveAbsolute(
            formulation.program, gap, formulation.objectiveAt(lossIfHeld) - gap, millis);
    Portfolio found = result.values().isEmpty() ? null : formulation.portfolio(result.values());
    boolean holds =
        lossIfHeld < (found == null ? Double.POSITIVE_INFINITY : found.objectiveValue());
    return new Answer(result.proved(), holds ? held : found, result.millis());
  }
}
