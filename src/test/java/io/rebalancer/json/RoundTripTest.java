package io.rebalancer.json;

import static io.rebalancer.solver.SmallProblems.acmeAndBolt;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Seeds;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  @Test
  void shouldReadBackEveryProblemThatItWrites() {
    Seeds.forEachKind(
        1000,
        (problem, seed) -> {
          Problem read =
              ProblemJson.read(ProblemJson.write(problem.withPrevious(Map.of("A", 2.5))));

          assertThat(ProblemJson.write(read.withSubscription(problem.subscription())))
              .isEqualTo(ProblemJson.write(problem.withPrevious(Map.of("A", 2.5))));
          assertThat(read.subscription())
              .usingRecursiveComparison()
              .withComparatorForType((a, b) -> Double.compare(a + 0.0, b + 0.0), Double.class)
              .isEqualTo(problem.subscription());
          assertThat(read.capital()).isEqualTo(problem.capital());
          assertThat(Portfolio.held(read).figures()).isEqualTo(Portfolio.held(problem).figures());
        });
  }

  @Test
  void shouldWriteNoNewFieldThatASubscriptionDoesNotUse() {
    Subscription subscription = acmeAndBolt("'cash': 1, 'targetReturn': 0").subscription();

    assertThat(new String(SubscriptionJson.write(subscription), UTF_8))
        .doesNotContain(
            "objective",
            "reserve",
            "year",
            "tolerance",
            "absoluteGap",
            "assets",
            "only",
            "perYear");
  }

  @Test
  void shouldKeepSettingsThatOnlyTheServiceUses() {
    Guards guards = new Guards(60, 1.5, 0.2, 30.0);
    Market market =
        new Market(
            "m",
            "HKD",
            0.01,
            List.of(new Asset("A", 0.1, 1)),
            Covariance.of(new double[] {1}),
            guards);
    Subscription subscription =
        Subscription.builder("ann", "m")
            .targetReturn(0.1)
            .solver(new SolverSettings(SolverMethod.CUTTING_PLANE, 0.01, 2.5, 7L))
            .policy(new Policy(Policy.Publish.ALWAYS, 0.02, 60))
            .build();

    assertThat(MarketJson.read(MarketJson.write(market)).guards()).isEqualTo(guards);
    assertThat(MarketJson.read(MarketJson.write(market)).currency()).isEqualTo("HKD");
    assertThat(SubscriptionJson.read(SubscriptionJson.write(subscription))).isEqualTo(subscription);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'2026-03-02T09:30:00Z'", "'2026-03-02T17:30:00+08:00'", "'2026-03-02T04:30:00.000-0500'",
        "'2026-03-02 09:30'", "'2026-03-02T10:30+01'", "1772443800000"
      })
  void shouldReadTheSameInstantHoweverItIsSpelt(String time) {
    Problem problem = acmeAndBolt("'cash': 1, 'targetReturn': 0, 'accountAsOf': " + time);

    assertThat(problem.subscription().account().asOf())
        .isEqualTo(Instant.parse("2026-03-02T09:30:00Z"));
  }

  @Test
  void shouldWriteEveryNumberSoThatItReadsBackExactly() {
    Random random = new Random(2);
    for (int round = 0; round < 20_000; round++) {
      double scale = Math.pow(10, random.nextInt(50) - 25);
      double number = (round % 2 == 0 ? random.nextGaussian() * scale : random.nextInt() / 1e4);

      byte[] json = DocumentWriter.document(number, (writer, value) -> writer.number("n", value));

      assertThat(JsonField.parse("test", json).get("n").number()).isEqualTo(number);
    }
  }

  @Test
  void shouldWriteMoneyWithoutNoiseAndSharesInFull() {
    List<Asset> assets = List.of(new Asset("A", 0.1, 0.1), new Asset("B", 0.1, 1, null, true));
    Market market = new Market("m", assets, Covariance.of(new double[] {1}, new double[] {0, 1}));
    Subscription subscription =
        Subscription.builder("ann", "m").cash(20_000_000.1).targetReturn(0.0).build();
    Problem problem = Problem.of(market, Map.of("A", 0.7, "B", 0.00001234), subscription);
    Portfolio portfolio = Portfolio.of(problem, new double[] {3 * 0.1, 1e6 / 3});

    assertThat(text(Allocation.of(portfolio, Status.FEASIBLE, List.of(), null, null)))
        .contains("\"capital\":20000000.1,")
        .contains("\"lots\":3,\"shares\":0.3,\"price\":0.7,\"value\":0.21,")
        .contains("\"shares\":333333.3333333333,\"price\":0.00001234,\"value\":4.113333,")
        .contains("\"variance\":" + portfolio.variance() + ",");
  }

  @Test
  void shouldWriteEmptyListsAndNullRemedies() {
    Subscription subscription = Subscription.builder("<ann>\n", "m").targetReturn(0.0).build();
    Diagnosis diagnosis =
        new Diagnosis("No.", List.of(new Diagnosis.Remedy("limits.locked", null)));
    SolverReport report = new SolverReport(SolverMethod.AUTO, 0, null, true, 3, 0.25);
    Allocation allocation =
        Allocation.empty(subscription, Status.INFEASIBLE, -5.0, report, diagnosis)
            .stamped(new Allocation.Stamp(4, Instant.EPOCH, 2, "fill-1"), List.of());

    assertThat(text(allocation))
        .contains(
            "\"positions\":[],\"trades\":[]",
            "\"warnings\":[]",
            "\"value\":null",
            "1970-01-01T00:00:00Z")
        .doesNotContain("\n");
    assertThat(AllocationJson.read(AllocationJson.write(allocation))).isEqualTo(allocation);
  }

  private static String text(Allocation allocation) {
    return new String(AllocationJson.write(allocation), UTF_8);
  }
}
