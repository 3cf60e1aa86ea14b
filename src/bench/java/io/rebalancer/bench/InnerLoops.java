package io.rebalancer.bench;

import io.rebalancer.bench.solver.Generated;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.Answers;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.solver.diagnosis.BindingRules;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.Main;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * JMH on the hot paths. Each solve is of a problem that spends its time in one part of the search.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class InnerLoops {
  private static final Effort THOUSAND_NODES = Effort.ofNodes(1000);

  private final Solver solver = new Solver();
  private final Problem divisible = Generated.problem(50, 300, true, Limits.NONE);
  private final Problem inLots = Generated.problem(50, 300, false, Limits.NONE);
  private final Problem sparse =
      Generated.problem(100, 1000, false, Limits.builder().maxPositions(8).build());
  private final Allocation answer = solver.solve(inLots);
  private final Problem warm = inLots.withPrevious(answer.shares());
  private final Portfolio portfolio = Answers.portfolio(inLots, answer);

  /** Takes JMH's own options, such as {@code -prof gc}. */
  public static void main(String[] args) throws IOException {
    Main.main(
        args.length > 0 && !args[0].startsWith("-")
            ? args
            : Stream.concat(Stream.of("InnerLoops"), Stream.of(args)).toArray(String[]::new));
  }

  @Benchmark
  public Allocation relaxation() {
    return solver.solve(divisible);
  }

  @Benchmark
  public Allocation latticeCold() {
    return solver.solve(inLots);
  }

  @Benchmark
  public Allocation latticeWarm() {
    return solver.solve(warm);
  }

  @Benchmark
  public Allocation branchAndBound() {
    return solver.solve(sparse, THOUSAND_NODES);
  }

  @Benchmark
  public List<Object> finalCheck() {
    return List.of(portfolio.violations(), portfolio.variance(), BindingRules.of(portfolio));
  }

  @Benchmark
  public byte[] writeAllocation() {
    return AllocationJson.write(answer);
  }
}
