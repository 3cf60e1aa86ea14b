package io.rebalancer.bench.solver;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPQuadraticObjective;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;

/** SCIP: the command that the environment variable {@code SCIP} names, or else OR-Tools' own. */
final class Scip {
  private Scip() {}

  static MixedIntegerProgram.Result solve(
      MixedIntegerProgram program, double relativeGap, double millis) {
    return solve(program, "limits/gap=" + relativeGap, millis, false);
  }

  /**
   * Solves to an absolute gap.
   *
   * @param sufficientBound a lower bound that is a proof by itself, or infinity
   */
  static MixedIntegerProgram.Result solveAbsolute(
      MixedIntegerProgram program, double gap, double sufficientBound, double millis) {
    boolean stopsAtBound = Double.isFinite(sufficientBound);
    String stop = stopsAtBound ? "\nlimits/dual=" + sufficientBound : "";
    return solve(program, "limits/absgap=" + gap + stop, millis, stopsAtBound);
  }

  private static MixedIntegerProgram.Result solve(
      MixedIntegerProgram program, String parameters, double millis, boolean stopsAtBound) {
    String command = System.getenv("SCIP");
    if (command != null) {
      return ScipProgram.solve(command, program, parameters, millis);
    }
    Loader.loadNativeLibraries();
    MPModelRequest request =
        MPModelRequest.newBuilder()
            .setModel(model(program))
            .setSolverType(MPModelRequest.SolverType.SCIP_MIXED_INTEGER_PROGRAMMING)
            .setSolverTimeLimitSeconds(millis / 1000)
            .setSolverSpecificParameters(parameters)
            .build();
    long start = System.nanoTime();
    MPSolutionResponse response = MPSolver.solveWithProto(request);
    double taken = (System.nanoTime() - start) / 1e6;
    boolean proved =
        switch (response.getStatus()) {
          case MPSOLVER_OPTIMAL, MPSOLVER_INFEASIBLE -> true;
          // OR-Tools does not say which limit was reached, but there are only these two.
          case MPSOLVER_FEASIBLE, MPSOLVER_NOT_SOLVED -> stopsAtBound && taken < millis;
          case MPSOLVER_ABNORMAL, MPSOLVER_UNBOUNDED -> false;
          default ->
              throw new IllegalStateException(
                  "SCIP answered " + response.getStatus() + ": " + response.getStatusStr());
        };
    return new MixedIntegerProgram.Result(proved, response.getVariableValueList(), taken);
  }

  private static MPModelProto model(MixedIntegerProgram program) {
    MPModelProto.Builder model = MPModelProto.newBuilder();
    for (MixedIntegerProgram.Variable variable : program.variables) {
      model
          .addVariableBuilder()
          .setLowerBound(variable.low())
          .setUpperBound(variable.high())
          .setIsInteger(variable.integer());
    }
    model.setObjectiveOffset(program.constant);
    program.linear.forEach(
        (index, coefficient) ->
            model.getVariableBuilder(index).setObjectiveCoefficient(coefficient));
    for (MixedIntegerProgram.Row row : program.rows) {
      MPConstraintProto.Builder constraint =
          model.addConstraintBuilder().setLowerBound(row.low()).setUpperBound(row.high());
      row.terms()
          .forEach(
              (index, coefficient) -> constraint.addVarIndex(index).addCoefficient(coefficient));
    }
    MPQuadraticObjective.Builder objective = model.getQuadraticObjectiveBuilder();
    for (MixedIntegerProgram.Product product : program.products) {
      objective
          .addQvar1Index(product.first())
          .addQvar2Index(product.second())
          .addCoefficient(product.coefficient());
    }
    return model.build();
  }
}
