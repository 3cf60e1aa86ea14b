package io.rebalancer.solver.diagnosis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.Status;
import io.rebalancer.model.limit.Budget;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.RandomProblems;
import io.rebalancer.solver.Restatements;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.Solver;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

class RemedyPropertiesTest {
  private static final Effort AMPLE = Effort.ofNodes(2_000_000);

  @Test
  void shouldBeFeasibleWhenAnyOneRemedyIsApplied() {
    forEachInfeasible(
        (problem, remedies) -> {
          for (Remedy remedy : remedies) {
            for (SolverMethod method : SolverMethod.values()) {
              Problem remedied =
                  Restatements.by(
                      method, ParameterPaths.set(problem, remedy.parameter(), remedy.value()));
              Status status = new Solver().withoutDiagnosis().solve(remedied, AMPLE).status();
              assertTrue(status.isSolved(), remedy + " gives " + status + " by " + method);
            }
          }
        });
  }

  @Test
  void shouldOfferHighestAttainableReturnFirst() {
    forEachInfeasible(
        (problem, remedies) -> {
          if (problem.subscription().targetReturn() == null) {
            return;
          }
          Portfolio highest =
              Enumeration.best(
                  ParameterPaths.set(problem, "targetReturn", -1.0),
                  tried -> -tried.expectedReturn());
          if (highest != null) {
            assertEquals("targetReturn", remedies.get(0).parameter());
            assertTrue(
                remedies.get(0).value() >= highest.expectedReturn() - 1e-4, remedies::toString);
          }
        });
  }

  @Test
  void shouldLeaveNoNearerValueThatWorks() {
    forEachInfeasible(
        (problem, remedies) -> {
          for (Remedy remedy : remedies) {
            if (remedy.value() != null && !remedy.parameter().matches("cash|reserve")) {
              double given = ParameterPaths.get(problem, remedy.parameter());
              boolean counts = remedy.parameter().endsWith("Positions");
              double margin =
                  counts ? 1 : remedy.parameter().matches(".*(Value|perYear.*)") ? 1 : 1e-4;
              double distance = Math.abs(remedy.value() - given) - margin;
              for (int tenths = counts ? 10 : 1; tenths <= 10 && distance > 0; tenths += 3) {
                double nearer =
                    given + Math.copySign(distance * tenths / 10, remedy.value() - given);
                assertNull(
                    Enumeration.best(ParameterPaths.set(problem, remedy.parameter(), nearer)),
                    nearer + " is nearer than " + remedy);
              }
            }
          }
        });
  }

  @Test
  void shouldOfferCapWhenSomeCapWorks() {
    forEachInfeasible(
        (problem, remedies) -> {
          if (!problem.subscription().fees().isEmpty()
              && remedies.stream().noneMatch(remedy -> remedy.parameter().equals("feeCap"))) {
            for (double cap : new double[] {0, 0.001, 0.004, 0.02, 0.1}) {
              assertNull(
                  Enumeration.best(ParameterPaths.set(problem, "feeCap", cap)), "feeCap " + cap);
            }
          }
        });
  }

  /** The deletion filter must not rule out a limit whose removal alone would have worked. */
  @Test
  void shouldOfferEveryLimitWhoseRemovalWorks() {
    forEachInfeasible(
        (problem, remedies) -> {
          for (RelaxableRule rule :
              problem.capital() > 0 ? LimitRules.of(problem) : List.<RelaxableRule>of()) {
            if (remedies.stream()
                .noneMatch(remedy -> remedy.parameter().equals(rule.parameter()))) {
              assertNull(
                  Enumeration.best(
                      problem.withSubscription(rule.relax().apply(problem.subscription()))),
                  rule.parameter());
            }
          }
        });
  }

  @Test
  void shouldOfferTheHighestReserveThatWorks() {
    forEachInfeasible(
        (problem, remedies) -> {
          double given = Budget.reserve(problem);
          double offered =
              remedies.stream()
                  .filter(remedy -> remedy.parameter().equals("reserve"))
                  .mapToDouble(Remedy::value)
                  .findAny()
                  .orElse(-1);
          for (double reserve = given - 1; reserve >= offered + 1; reserve -= given / 7) {
            assertNull(
                Enumeration.best(ParameterPaths.set(problem, "reserve", reserve)),
                "reserve " + reserve);
          }
        });
  }

  @Test
  void shouldAdviseWaitingForTheFirstWindowWhoseEndHelps() {
    AtomicInteger waits = new AtomicInteger();
    Seeds.forEach(
        300,
        RemedyPropertiesTest::withEverySymbolSoldAtALoss,
        (problem, seed) -> {
          Allocation answer = new Solver().solve(problem, Effort.ofNodes(100_000));
          if (answer.status() == Status.INFEASIBLE && Enumeration.isExact(problem)) {
            Optional<LocalDate> first =
                problem.subscription().lossSales().values().stream()
                    .map(sold -> sold.plusDays(31))
                    .sorted()
                    .filter(day -> Enumeration.best(on(day, problem)) != null)
                    .findFirst();
            String message = answer.diagnosis().message();
            assertEquals(first.isPresent(), message.contains("wait until"), message);
            first.ifPresent(day -> assertTrue(message.contains("wait until " + day), message));
            first.ifPresent(day -> waits.incrementAndGet());
          }
        });
    assertTrue(waits.get() >= 10, waits::toString);
  }

  private static Problem withEverySymbolSoldAtALoss(long seed) {
    Problem problem = RandomProblems.withTaxLots(seed);
    Random random = new Random(seed);
    Map<String, LocalDate> sales = new LinkedHashMap<>();
    for (Asset asset : problem.market().assets()) {
      sales.put(asset.symbol(), problem.asOf().minusDays(random.nextInt(31)));
    }
    return problem.withSubscription(
        problem.subscription().toBuilder()
            .gainsTax(GainsTax.of(0.37, 0.2, 30))
            .lossSales(sales)
            .build());
  }

  private static Problem on(LocalDate day, Problem problem) {
    return Problem.of(problem.prices().on(day), problem.subscription(), problem.frozen());
  }

  private static void forEachInfeasible(BiConsumer<Problem, List<Remedy>> property) {
    Seeds.forEachKind(
        200,
        (problem, seed) -> {
          Allocation answer = new Solver().solve(problem, Effort.ofNodes(100_000));
          if (answer.status() == Status.INFEASIBLE) {
            property.accept(problem, answer.diagnosis().remedies());
          }
        });
  }
}
