package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.NumericLimit;
import io.rebalancer.model.limit.NumericLimit.LimitSense;
import io.rebalancer.model.limit.NumericLimit.LimitUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A deposit or a withdrawal as a remedy. Feasibility is not monotone in cash: lots do not grow with
 * capital, so more cash can also break a rule.
 */
final class CashRemedy {
  static final String PARAMETER = "cash";

  /** The largest deposit tried, as a multiple of the account's size or of the cheapest lot. */
  private static final double MAX_DEPOSIT_MULTIPLE = 300;

  private static final int MAX_PROBES = 200;
  private static final int INITIAL_PROBES = 30;
  private static final double MAX_CASH = 1e16;

  private final Problem problem;
  private final double cash;
  private final double holdings;
  private final double accountSize;

  private CashRemedy(Problem problem) {
    this.problem = problem;
    cash = cash(problem);
    holdings = problem.capital() - cash;
    double owned = Math.max(problem.capital(), holdings);
    accountSize = owned > 0 ? owned : Math.min(cheapestLot(problem), 1e6);
  }

  static RemedyParameter of(Problem problem) {
    CashRemedy remedy = new CashRemedy(problem);
    return new RemedyParameter(
        remedy.cash,
        RemedyParameter.DecimalGrid.money(remedy.accountSize),
        remedy::withCash,
        remedy::searchRanges,
        remedy::advice);
  }

  static double cash(Problem problem) {
    return account(problem).cash();
  }

  /** The cost of the cheapest lot that may be bought, or infinity if there is none. */
  static double cheapestLot(Problem problem) {
    return IntStream.range(0, problem.size())
        .filter(i -> !problem.isLocked(i) && !problem.isExcluded(i))
        .mapToDouble(i -> problem.price(i) * problem.market().asset(i).lotSize())
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  private static Account account(Problem problem) {
    return Objects.requireNonNull(problem.subscription().account());
  }

  private void searchRanges(RemedySearch search) {
    if (isTargetAboveEveryReturn()) {
      return;
    }
    double lowestCash = 1e-5 * accountSize - holdings; // Capital must stay above 0.
    double from = Math.max(cash, lowestCash);
    search.search(from, from + accountSize, this::relaxation, INITIAL_PROBES);
    double lot = cheapestLot(problem);
    double maxDeposit =
        Math.min(
            MAX_CASH,
            MAX_DEPOSIT_MULTIPLE
                * (Double.isFinite(lot) ? Math.max(accountSize, lot) : accountSize));
    double deposit = accountSize;
    for (double tried = 0; !search.hasFound() && deposit < maxDeposit; deposit *= 4) {
      search.bisect(from + tried, from + deposit);
      tried = deposit;
    }
    if (search.hasFound()) {
      search.search(from, from + deposit, this::relaxation, MAX_PROBES);
    }
    if (cash > Math.max(0, lowestCash)) {
      search.search(
          cash,
          Math.max(0, lowestCash),
          this::relaxation,
          search.hasFound() ? MAX_PROBES : INITIAL_PROBES);
    }
  }

  private boolean isTargetAboveEveryReturn() {
    Subscription subscription = problem.subscription();
    double best =
        problem.market().assets().stream()
            .mapToDouble(Asset::expectedReturn)
            .reduce(problem.market().cashReturn(), Math::max);
    return subscription.targetReturn() != null
        && subscription.targetReturn()
            > best * (1 - subscription.feeCap() - subscription.taxCap()) + Problem.TOLERANCE;
  }

  /**
   * A problem that is feasible if any cash from low to high is. In money, it has the upper limits
   * of the larger capital and the lower limits of the smaller.
   */
  private Problem relaxation(double low, double high) {
    double ratio = (holdings + low) / (holdings + high);
    double budget = 1 - problem.subscription().feeCap() - problem.subscription().taxCap();
    Subscription subscription = withCash(high).subscription();
    Limits limits = subscription.limits();
    Limits.Builder looser = scaleMinimumWeights(limits, ratio);
    if (limits.maxCash() != null && limits.maxCash() < budget) {
      looser.maxCash(budget - ratio * (budget - limits.maxCash()));
    }
    Subscription.Builder relaxed = subscription.toBuilder().limits(looser.build());
    double allCashReturn = budget * problem.market().cashReturn();
    if (subscription.targetReturn() != null && subscription.targetReturn() > allCashReturn) {
      relaxed.targetReturn(allCashReturn + ratio * (subscription.targetReturn() - allCashReturn));
    }
    return problem.withSubscription(relaxed.build());
  }

  private static Limits.Builder scaleMinimumWeights(Limits limits, double ratio) {
    Limits.Builder scaled = limits.toBuilder();
    for (NumericLimit limit : NumericLimit.ALL) {
      Number value = limit.get(limits);
      if (value != null
          && limit.sense() == LimitSense.MINIMUM
          && limit.unit() == LimitUnit.FRACTION) {
        limit.set(scaled, ratio * value.doubleValue());
      }
    }
    for (BandLimit limit : BandLimit.ALL) {
      Map<String, Limits.Band> bands = new LinkedHashMap<>(limit.get(limits));
      bands.replaceAll((name, band) -> new Limits.Band(ratio * band.min(), band.max()));
      limit.set(scaled, bands);
    }
    return scaled;
  }

  private Problem withCash(double value) {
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
