package io.rebalancer.solver;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.json.ProblemJson;
import io.rebalancer.model.Problem;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;

/**
 * Runs a property over {@link RandomProblems}. {@code -Drebalancer.cases} sets how many of each
 * kind, and {@code -Drebalancer.seed} the first.
 */
public final class Seeds {
  private static final int MAX_REPORTED = 8;

  /** Rare problems on which a method can cycle. Every run includes them. */
  private static final long[] DEGENERATE = {
    11_444, 17_781, 34_956, 44_675, 61_083, 91_777, 115_857
  };

  /** What must hold for every problem. */
  public interface Property {
    void check(Problem problem, long seed);
  }

  private Seeds() {}

  public static void forEach(int usualCases, Property property) {
    forEach(usualCases, RandomProblems::of, property);
  }

  /**
   * This many cases of each kind: the paper's model, with account limits, an objective, and tax
   * lots.
   */
  public static void forEachKind(int usualCases, Property property) {
    assertAll(
        () -> assertAll("of", () -> forEach(usualCases, property)),
        () ->
            assertAll(
                "withAccountLimits",
                () -> forEach(usualCases, RandomProblems::withAccountLimits, property)),
        () ->
            assertAll(
                "withObjective",
                () -> forEach(usualCases, RandomProblems::withObjective, property)),
        () ->
            assertAll(
                "withTaxLots", () -> forEach(usualCases, RandomProblems::withTaxLots, property)));
  }

  public static void forEach(int usualCases, LongFunction<Problem> problems, Property property) {
    long first = Long.getLong("rebalancer.seed", 0);
    long end = first + Integer.getInteger("rebalancer.cases", usualCases);
    List<String> failures = new ArrayList<>();
    for (long seed :
        LongStream.concat(LongStream.range(first, end), LongStream.of(DEGENERATE)).toArray()) {
      if (failures.size() == MAX_REPORTED) {
        break;
      }
      Problem problem = problems.apply(seed);
      try {
        property.check(problem, seed);
      } catch (AssertionError | RuntimeException e) {
        String document = new String(ProblemJson.write(problem), StandardCharsets.UTF_8);
        String details = "\n  at " + origin(e) + "\n  " + document + " frozen " + problem.frozen();
        failures.add("seed " + seed + ": " + e + (failures.isEmpty() ? details : ""));
      }
    }
    assertTrue(failures.isEmpty(), () -> "\n" + String.join("\n", failures));
  }

  private static List<StackTraceElement> origin(Throwable failure) {
    return List.of(failure.getStackTrace()).stream()
        .filter(frame -> frame.getClassName().startsWith("io.rebalancer"))
        .limit(4)
        .toList();
  }
}
