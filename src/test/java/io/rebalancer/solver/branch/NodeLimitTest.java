package io.rebalancer.solver.branch;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.solver.RandomProblems;
import io.rebalancer.solver.search.SearchBudget;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeLimitTest {
  /**
   * Each has a divisible asset, a market-impact fee and a bound of 0, so breakpoints never suffice.
   */
  @ParameterizedTest
  @CsvSource({"78630, 50", "98359, 410"})
  void shouldEndAtNodeLimitWhenNodeKeepsAddingBreakpoints(long seed, long nodeLimit) {
    SearchBudget budget = new SearchBudget(Double.POSITIVE_INFINITY, nodeLimit);
    Map<Long, Integer> boundsByNode = new HashMap<>();

    AutoSearch.solve(
        RandomProblems.tooLargeToEnumerate(seed),
        1e-4,
        budget,
        (scaled, point, low, high, bound) ->
            assertThat(boundsByNode.merge(budget.nodes(), 1, Integer::sum)).isLessThan(1_000));

    assertThat(Collections.max(boundsByNode.values())).isGreaterThan(100);
  }
}
