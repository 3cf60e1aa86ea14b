package io.rebalancer.solver.diagnosis;

import static java.util.Objects.requireNonNull;

import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The wash-sale guard as a rule of a conflict. The dates in {@code lossSales} are facts, so no
 * remedy changes them. The investor can only wait until a window closes.
 */
final class WashSaleRule {
  private static final String PARAMETER = "lossSales";

  private WashSaleRule() {}

  /** Empty if the guard bars no purchase. */
  static List<RelaxableRule> of(Problem problem) {
    List<String> barred = new ArrayList<>();
    barredUntil(problem)
        .forEach((day, symbols) -> symbols.forEach(each -> barred.add(each + " before " + day)));
    if (barred.isEmpty()) {
      return List.of();
    }
    String description =
        "no wash sale from buying " + DiagnosisText.series(DiagnosisText.shortened(barred));
    return List.of(
        new RelaxableRule(
            PARAMETER, description, terms -> terms.toBuilder().lossSales(null).build(), null));
  }

  /**
   * Advice to wait for the first day on which a window closes and an allocation exists, or null if
   * none was found. Each day is tried in turn, since a later one can be worse: a symbol that may be
   * bought again must reach its minimum weight, and lots that turn long-term change the order of
   * sale.
   */
  static @Nullable String shortestWait(Problem problem, FeasibilityOracle oracle) {
    List<String> freed = new ArrayList<>();
    for (Map.Entry<LocalDate, List<String>> closing : barredUntil(problem).entrySet()) {
      LocalDate day = closing.getKey();
      freed.addAll(closing.getValue());
      if (oracle.probe(() -> on(day, problem)).best() != null) {
        return "wait until %s, when the wash-sale window has closed for %s, if prices stay as they are"
            .formatted(day, DiagnosisText.series(DiagnosisText.shortened(freed)));
      }
    }
    return null;
  }

  private static Problem on(LocalDate day, Problem problem) {
    return Problem.of(problem.prices().on(day), problem.subscription(), problem.frozen());
  }

  /** The symbols that the guard bars, by the first day on which they may be bought. */
  private static SortedMap<LocalDate, List<String>> barredUntil(Problem problem) {
    Subscription terms = problem.subscription();
    SortedMap<LocalDate, List<String>> barred = new TreeMap<>();
    for (int i = 0; i < problem.size(); i++) {
      if (problem.wouldWashLoss(i)) {
        String symbol = problem.market().asset(i).symbol();
        LocalDate sold = requireNonNull(requireNonNull(terms.lossSales()).get(symbol));
        LocalDate first = sold.plusDays(requireNonNull(terms.gainsTax()).washSaleDays() + 1L);
        barred.computeIfAbsent(first, day -> new ArrayList<>()).add(symbol);
      }
    }
    return barred;
  }
}
