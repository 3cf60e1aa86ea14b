package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The properties prove little unless the problems are varied and the oracle is right. */
class RandomProblemsTest {
  private static final List<Problem> PROBLEMS =
      LongStream.range(0, 500).mapToObj(RandomProblems::of).toList();

  @Test
  void shouldMixFeasibleAndInfeasibleProblemsOfEveryKind() {
    assertThat(count(problem -> Enumeration.best(problem) != null)).isBetween(250L, 400L);
    assertThat(count(problem -> !Enumeration.isExact(problem))).isGreaterThan(100);
    assertThat(count(problem -> problem.subscription().account().cash() < 0)).isGreaterThan(10);
    assertThat(count(problem -> !problem.frozen().isEmpty())).isGreaterThan(10);
  }

  @Test
  void shouldDrawEveryLimit() {
    for (RecordComponent limit : Limits.class.getRecordComponents()) {
      assertThat(
              count(
                  problem ->
                      !Objects.equals(
                          valueOf(limit, problem.subscription().limits()),
                          valueOf(limit, Limits.builder().build()))))
          .as("the random problems with limits.%s, which RandomProblems must draw", limit.getName())
          .isGreaterThan(10);
    }
  }

  private static Object valueOf(RecordComponent limit, Limits limits) {
    try {
      return limit.getAccessor().invoke(limits);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(limit.getName(), e);
    }
  }

  @Test
  void shouldFindReferenceOptimaWhenEnumeratingSuites() {
    for (String name : List.of("small", "options", "edges")) {
      for (Suite.Case known : Suite.read(name)) {
        Portfolio best = Enumeration.best(known.problem());
        assertThat(best == null).as(known.name()).isEqualTo(known.variance() == null);
        if (best != null) {
          assertThat(Math.abs(best.variance() - known.variance()))
              .as(known.name())
              .isLessThanOrEqualTo(Answers.noise(known.problem(), known.variance()));
        }
      }
    }
  }

  private static long count(Predicate<Problem> kind) {
    return PROBLEMS.stream().filter(kind).count();
  }
}
