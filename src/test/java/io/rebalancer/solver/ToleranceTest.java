package io.rebalancer.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The only allocation, 5 lots of A, violates one rule by just under or just over the tolerance. */
class ToleranceTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "budget",
        "targetReturn",
        "feeCap",
        "taxCap",
        "maxWeight",
        "minWeight",
        "maxCash",
        "maxTurnover",
        "minTradeValue",
        "groupMin",
        "groupMax"
      })
  void shouldAgreeWithTheModelAtTheEdgeOfItsTolerance(String rule) {
    for (double share : new double[] {0.9, 0.9995, 0.99999, 1.000005, 1.0005, 1.1}) {
      for (SolverMethod method : SolverMethod.values()) {
        Problem problem = Restatements.by(method, problem(rule, share * Problem.TOLERANCE));
        boolean allowed = Portfolio.of(problem, new double[] {5, 0}).violations().isEmpty();

        assertThat(allowed).isEqualTo(share < 1);
        assertThat(new Solver().withoutDiagnosis().solve(problem).status())
            .as("%s, at %s of the tolerance", method, share)
            .isEqualTo(allowed ? Status.OPTIMAL : Status.INFEASIBLE);
      }
    }
  }

  private static Problem problem(String rule, double excess) {
    Subscription.Builder terms = Subscription.builder("i", "m").cash(1_000).targetReturn(0.045);
    Limits.Builder limits = Limits.builder().maxWeight(0.55);
    List<Charge> ticket = List.of(Charge.builder().perOrder(10).build());
    switch (rule) {
      case "budget" -> terms.fees(List.of(), 0.5 + excess);
      case "targetReturn" -> terms.targetReturn(0.05 + excess);
      case "feeCap" -> terms.fees(ticket, 0.01 - excess);
      case "taxCap" -> terms.taxes(ticket, 0.01 - excess);
      case "maxWeight" -> limits.maxWeight(0.5 - excess);
      case "minWeight" -> limits.minWeight(0.5 + excess);
      case "maxCash" -> limits.maxCash(0.5 - excess);
      case "maxTurnover" -> limits.maxTurnover(0.5 - excess);
      case "minTradeValue" -> limits.minTradeValue(1_000 * (0.5 + excess));
      case "groupMin" -> limits.groups(Map.of("G", new Limits.Band(0.5 + excess, 1)));
      default -> limits.groups(Map.of("G", new Limits.Band(0, 0.5 - excess)));
    }
    Market market =
        new Market(
            "m",
            List.of(new Asset("A", 0.1, 1, "G", false), new Asset("B", 0.1, 1)),
            Covariance.of(new double[] {0.04}, new double[] {0, 0.04}));
    return Problem.of(market, Map.of("A", 100.0, "B", 700.0), terms.limits(limits.build()).build());
  }
}
