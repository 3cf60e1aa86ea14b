package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The cash in the account. Lots do not grow with it, so more of it can also make things worse. */
final class CashRemedy {
  static final String PARAMETER = "cash";

  /** No deposit is tried above this multiple of the account, or of the cheapest lot. */
  private static final double MOST_GROWTH = 300;

  private static final int MOST_PROBES = 200;
  private static final int FIRST_PROBES = 30;
  private static final double MOST_CASH = 1e16;

  private final Problem problem;
  private final double cash;
  private final double holdings;
  private final double size;

  private CashRemedy(Problem problem) {
    this.problem = problem;
    cash = cash(problem);
    holdings = problem.capital() - cash;
    double owned = Math.max(problem.capital(), holdings);
    size = owned > 0 ? owned : Math.min(cheapestLot(problem), 1e6);
  }

  static RemedyParameter of(Problem problem) {
    CashRemedy lever = new CashRemedy(problem);
    return new RemedyParameter(
        lever.cash,
        RemedyParameter.Scale.money(lever.size),
        lever::at,
        lever::explore,
        lever::advice);
  }

  static double cash(Problem problem) {
    return account(problem).cash();
  }

  /** What the cheapest lot on offer costs, or infinity where none is. */
  static double cheapestLot(Problem problem) {
    return IntStream.range(0, problem.size())
        .filter(i -> !problem.isLocked(i) && !problem.isExcluded(i))
        .mapToDouble(i -> problem.price(i) * problem.market().asset(i).lotSize())
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  private static Account account(Problem problem) {
    return Objects.requireNonNull(problem.subscription().account());
  }

  private void explore(RemedySearch search) {
    if (isTargetAboveEveryReturn()) {
      return;
    }
    double least = 1e-5 * size - holdings; // Capital must stay above 0.
    double from = Math.max(cash, least);
    search.search(from, from + size, this::cover, FIRST_PROBES);
    double lot = cheapestLot(problem);
    double most =
        Math.min(MOST_CASH, MOST_GROWTH * (Double.isFinite(lot) ? Math.max(size, lot) : size));
    double deposit = size;
    for (double tried = 0; !search.hasFound() && deposit < most; deposit *= 4) {
      search.bisect(from + tried, from + deposit);
      tried = deposit;
    }
    if (search.hasFound()) {
      search.search(from, from + deposit, this::cover, MOST_PROBES);
    }
    if (cash > Math.max(0, least)) {
      search.search(
          cash, Math.max(0, least), this::cover, search.hasFound() ? MOST_PROBES : FIRST_PROBES);
    }
  }

  private boolean isTargetAboveEveryReturn() {
    Subscription terms = problem.subscription();
    double best =
        problem.market().assets().stream()
            .mapToDouble(Asset::expectedReturn)
            .reduce(problem.market().cashReturn(), Math::max);
    return terms.targetReturn() != null
        && terms.targetReturn() > best * (1 - terms.feeCap() - terms.taxCap()) + Problem.TOLERANCE;
  }

  /** The ceilings of the larger capital, with the floors of the smaller. */
  private Problem cover(double low, double high) {
    double ratio = (holdings + low) / (holdings + high);
    double budget = 1 - problem.subscription().feeCap() - problem.subscription().taxCap();
    Subscription terms = at(high).subscription();
    Limits limits = terms.limits();
    Map<String, Limits.Band> groups = new LinkedHashMap<>(limits.groups());
    groups.replaceAll((group, band) -> new Limits.Band(ratio * band.min(), band.max()));
    Limits.Builder looser = limits.toBuilder().groups(groups);
    if (limits.minWeight() != null) {
      looser.minWeight(ratio * limits.minWeight());
    }
    if (limits.maxCash() != null && limits.maxCash() < budget) {
      looser.maxCash(budget - ratio * (budget - limits.maxCash()));
    }
    Subscription.Builder covering = terms.toBuilder().limits(looser.build());
    double onCash = budget * problem.market().cashReturn();
    if (terms.targetReturn() != null && terms.targetReturn() > onCash) {
      covering.targetReturn(onCash + ratio * (terms.targetReturn() - onCash));
    }
    return problem.withSubscription(covering.build());
  }

  private Problem at(double value) {
    Account account = new Account(value, account(problem).holdings(), account(problem).asOf());
    return problem.withSubscription(problem.subscription().toBuilder().account(account).build());
  }

  private String advice(double value) {
    return "%s %s, to make the cash %s"
        .formatted(
            value > cash ? "deposit" : "withdraw",
            DiagnosisText.money(Math.abs(value - cash)),
            DiagnosisText.money(value));
  }
}
