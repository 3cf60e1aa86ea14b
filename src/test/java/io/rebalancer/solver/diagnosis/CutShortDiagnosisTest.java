package io.rebalancer.solver.diagnosis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Diagnosis.Remedy;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.AppliedLimits;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Enumeration;
import io.rebalancer.solver.Seeds;
import io.rebalancer.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever a diagnosis claims when a node limit stops it must be true. */
class CutShortDiagnosisTest {
  private static final long[] NODE_LIMITS = {1, 2, 3, 5, 8, 13, 21, 34, 55, 100, 200, 500};

  @Test
  void shouldNeitherBlameFeesNorOfferAFarTargetWhenTheTargetIsAboveEveryReturn() {
    Problem problem = unreachableTarget();
    Allocation full = new Solver().solve(problem, Effort.ofNodes(1_000_000));
    double highest = full.diagnosis().remedies().get(0).value();
    assertThat(Solver.isCutShort(full)).isFalse();
    assertThat(highest).isBetween(0.125, 0.13);

    List<Diagnosis> partial = cutShort(problem);

    assertThat(partial).anyMatch(each -> each.message().contains("Found so far"));
    for (Diagnosis diagnosis : partial) {
      assertThat(diagnosis.message()).doesNotContain("feeCap");
      assertThat(diagnosis.remedies())
          .allSatisfy(remedy -> assertThat(remedy.value()).isCloseTo(highest, within(0.001)));
    }
  }

  /** Stored allocations hold this sentence, and nothing else in them marks the fact. */
  @Test
  void shouldRecogniseAStoredDiagnosisAsCutShortByItsLastSentence() {
    String sentence =
        "The search for remedies reached its limit, so there may be others, or nearer ones.";

    assertThat(Solver.isCutShort(stored("No allocation. " + sentence))).isTrue();
    assertThat(Solver.isCutShort(stored("No allocation."))).isFalse();
    assertThat(Solver.isCutShort(stored("No trade in " + sentence + " (limits.locked).")))
        .isFalse();
    assertThat(cutShort(unreachableTarget()))
        .isNotEmpty()
        .allSatisfy(diagnosis -> assertThat(diagnosis.message()).endsWith(sentence));
  }

  private static Allocation stored(String message) {
    String json =
        """
        {"investorId": "ann", "marketId": "m", "status": "INFEASIBLE", "positions": [],
         "trades": [], "diagnosis": {"message": "MESSAGE", "remedies": []}, "warnings": []}""";
    return AllocationJson.read(json.replace("MESSAGE", message).getBytes(UTF_8));
  }

  @Test
  void shouldNameOnlyRulesThatBelongToAnIrreducibleConflict() {
    forEachCutShort(
        (problem, diagnosis) -> {
          List<RelaxableRule> rules = rules(problem);
          List<RelaxableRule> named = named(rules, diagnosis);
          List<RelaxableRule> others =
              rules.stream().filter(rule -> !named.contains(rule)).toList();
          boolean claimsWholeCause = !diagnosis.message().contains("not yet known");
          // An unnamed rule that bars a side may be needed for its exemptions from the named ones.
          boolean exempts = new AppliedLimits(problem).exemptsAnyPosition();
          List<RelaxableRule> optional =
              others.stream()
                  .filter(rule -> !claimsWholeCause || (exempts && rule.remedyParameter() == null))
                  .toList();
          List<RelaxableRule> dropped =
              others.stream().filter(rule -> !optional.contains(rule)).toList();

          assertThat(IntStream.range(0, 1 << optional.size()))
              .as(diagnosis.message())
              .anyMatch(
                  kept -> needsAll(named, relax(relax(problem, without(optional, kept)), dropped)));
        });
  }

  @Test
  void shouldListOnlyRemediesThatWorkAndAreNearlyTheSmallest() {
    AtomicInteger checked = new AtomicInteger();
    forEachCutShort(
        (problem, diagnosis) -> {
          for (Remedy remedy : diagnosis.remedies()) {
            String parameter = remedy.parameter();
            Problem remedied = ParameterPaths.set(problem, parameter, remedy.value());
            assertThat(isFeasible(remedied)).as("%s", remedy).isTrue();
            // More cash can help and then harm again, so its search makes no claim to be complete.
            if (remedy.value() != null && !parameter.matches("cash|reserve")) {
              double given = ParameterPaths.get(problem, parameter);
              double change = remedy.value() - given;
              double margin = parameter.matches(".*(Positions|Value|perYear.*)") ? 1 : 1e-4;
              double less = Math.abs(change) / 1.1 - margin;
              less = parameter.endsWith("Positions") ? Math.floor(less) : less;
              if (less > 0) {
                double nearer = given + Math.copySign(less, change);
                assertThat(Enumeration.best(ParameterPaths.set(problem, parameter, nearer)))
                    .as("%s is nearer than %s", nearer, remedy)
                    .isNull();
                checked.incrementAndGet();
              }
            }
          }
        });
    assertThat(checked).hasValueGreaterThan(20);
  }

  private static void forEachCutShort(BiConsumer<Problem, Diagnosis> property) {
    AtomicInteger cases = new AtomicInteger();
    Seeds.forEachKind(
        200,
        (problem, seed) -> {
          if (problem.capital() > 0) {
            for (Diagnosis diagnosis : cutShort(problem)) {
              property.accept(problem, diagnosis);
              cases.incrementAndGet();
            }
          }
        });
    assertThat(cases).hasValueGreaterThan(50);
  }

  private static List<Diagnosis> cutShort(Problem problem) {
    List<Diagnosis> found = new ArrayList<>();
    for (long nodes : NODE_LIMITS) {
      Allocation answer = new Solver().solve(problem, Effort.ofNodes(nodes));
      if (answer.status() == Status.INFEASIBLE && Solver.isCutShort(answer)) {
        found.add(Objects.requireNonNull(answer.diagnosis()));
      }
    }
    return found.stream().distinct().toList();
  }

  private static List<RelaxableRule> rules(Problem problem) {
    Double target = problem.subscription().targetReturn();
    List<RelaxableRule> returnRules =
        target == null ? List.of() : List.of(TargetReturnRule.of(problem, target));
    return Stream.of(
            returnRules, CapRule.of(problem), LimitRules.of(problem), WashSaleRule.of(problem))
        .flatMap(List::stream)
        .toList();
  }

  private static List<RelaxableRule> named(List<RelaxableRule> rules, Diagnosis diagnosis) {
    return rules.stream()
        .filter(rule -> diagnosis.message().contains("(" + rule.parameter() + ")"))
        .toList();
  }

  /** The rules whose bit is not set. */
  private static List<RelaxableRule> without(List<RelaxableRule> rules, int bits) {
    return IntStream.range(0, rules.size())
        .filter(i -> (bits >> i & 1) == 0)
        .mapToObj(rules::get)
        .toList();
  }

  private static Problem relax(Problem problem, List<RelaxableRule> rules) {
    Subscription subscription = problem.subscription();
    // In the order of the deletion filter: a yearly budget goes before its cap.
    for (int i = rules.size() - 1; i >= 0; i--) {
      subscription = rules.get(i).relax().apply(subscription);
    }
    return problem.withSubscription(subscription);
  }

  private static boolean needsAll(List<RelaxableRule> rules, Problem problem) {
    return !hasAllocation(problem)
        && rules.stream().allMatch(rule -> hasAllocation(relax(problem, List.of(rule))));
  }

  /** Enumeration tries only some amounts of a divisible asset, so it can miss an allocation. */
  private static boolean hasAllocation(Problem problem) {
    return Enumeration.isExact(problem) ? Enumeration.best(problem) != null : isFeasible(problem);
  }

  /** A deposit can leave too many allocations to enumerate. */
  private static boolean isFeasible(Problem problem) {
    Solver solver = new Solver().withoutDiagnosis();
    return solver.solve(problem, Effort.ofNodes(2_000_000)).status().isSolved();
  }

  /** Wants 18% from twelve shares that return 7.5% to 13%, and pays a small commission. */
  private static Problem unreachableTarget() {
    List<Asset> assets = new ArrayList<>();
    Map<String, Double> prices = new HashMap<>();
    double[][] risk = new double[12][];
    for (int i = 0; i < risk.length; i++) {
      assets.add(new Asset("S" + i, 0.075 + 0.005 * i, 100));
      prices.put("S" + i, 31.7 + 2.3 * i);
      risk[i] = new double[i + 1];
      risk[i][i] = 0.03 + 0.01 * i;
    }
    Subscription subscription =
        Subscription.builder("optimist", "m")
            .cash(150_000)
            .targetReturn(0.18)
            .fees(List.of(Charge.builder().rate(0.001).min(5).build()), 0.003)
            .build();
    return Problem.of(new Market("m", assets, Covariance.of(risk)), prices, subscription);
  }
}
