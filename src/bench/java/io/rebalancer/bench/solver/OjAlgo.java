package io.rebalancer.bench.solver;

import java.util.List;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.type.context.NumberContext;

/** ojAlgo's branch and bound over its convex solver. */
final class OjAlgo {
  static {
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private OjAlgo() {}

  static MixedIntegerProgram.Result solve(MixedIntegerProgram program, double gap, double millis) {
    ExpressionsBasedModel model = model(program);
    // Its gap is a count of significant digits: 5 of them allow a relative error of 1e-4.
    int digits = 1 + (int) Math.round(-Math.log10(Math.max(gap, 1e-12)));
    model.options.integer(
        IntegerStrategy.newConfigurable()
            .withGapTolerance(NumberContext.of(digits, 12))
            .withParallelism(() -> 1));
    model.options.time_abort = (long) millis;
    model.options.time_suffice = (long) millis;
    long start = System.nanoTime();
    Optimisation.Result result = model.minimise();
    double taken = (System.nanoTime() - start) / 1e6;
    Optimisation.State state = result.getState();
    List<Double> values =
        IntStream.range(0, program.variables.size())
            .mapToDouble(result::doubleValue)
            .boxed()
            .toList();
    boolean proved =
        taken < millis && (state.isOptimal() || state == Optimisation.State.INFEASIBLE);
    return new MixedIntegerProgram.Result(proved, state.isFeasible() ? values : List.of(), taken);
  }

  private static ExpressionsBasedModel model(MixedIntegerProgram program) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    List<Variable> variables =
        program.variables.stream()
            .map(
                given ->
                    model
                        .addVariable()
                        .lower(finite(given.low()))
                        .upper(finite(given.high()))
                        .integer(given.integer()))
            .toList();
    for (MixedIntegerProgram.Row row : program.rows) {
      Expression sum = model.addExpression().lower(finite(row.low())).upper(finite(row.high()));
      row.terms()
          .forEach(
              (index, coefficient) -> sum.set(variables.get(index), coefficient.doubleValue()));
    }
    Expression objective = model.addExpression().weight(1);
    for (MixedIntegerProgram.Product product : program.products) {
      objective.add(
          variables.get(product.first()), variables.get(product.second()), product.coefficient());
    }
    program.linear.forEach(
        (index, coefficient) -> objective.add(variables.get(index), coefficient.doubleValue()));
    // The gap is relative, so the objective must include its constant.
    model.addVariable().level(1).weight(program.constant);
    return model;
  }

  private static Double finite(double bound) {
    return Double.isFinite(bound) ? (Double) bound : null;
  }
}
