package io.rebalancer.bench.solver;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPQuadraticObjective;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;

/** SCIP, as OR-Tools ships it. It takes an objective of products only. */
final class Scip {
  static {
    Loader.loadNativeLibraries();
  }

  private Scip() {}

  static MixedIntegerProgram.Result solve(MixedIntegerProgram program, double gap, double millis) {
    MPModelRequest request =
        MPModelRequest.newBuilder()
            .setModel(model(program))
            .setSolverType(MPModelRequest.SolverType.SCIP_MIXED_INTEGER_PROGRAMMING)
            .setSolverTimeLimitSeconds(millis / 1000)
            .setSolverSpecificParameters("limits/gap=" + gap)
            .build();
    long start = System.nanoTime();
    MPSolutionResponse response = MPSolver.solveWithProto(request);
    double taken = (System.nanoTime() - start) / 1e6;
    boolean proved =
        response.getStatus() == MPSolverResponseStatus.MPSOLVER_OPTIMAL
            || response.getStatus() == MPSolverResponseStatus.MPSOLVER_INFEASIBLE;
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
