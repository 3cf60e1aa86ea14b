package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.BandLimit;
import io.rebalancer.model.limit.Budget;
import io.rebalancer.model.limit.NumericLimit;
import io.rebalancer.model.limit.NumericLimit.LimitSense;
import io.rebalancer.model.limit.NumericLimit.LimitUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A deposit, a withdrawal or a lower reserve as a remedy. Feasibility is not monotone in cash: lots
 * do not grow with capital, so more cash can also break a rule.
 */
final class CashRemedy {
  static final String PARAMETER = "cash";
  static final String RESERVE_PARAMETER = "reserve";

  /** The largest deposit tried, as a multiple of the account's size or of the cheapest lot. */
  private static final double MAX_DEPOSIT_MULTIPLE = 300;

  private static final int MAX_PROBES = 200;
  private static final int INITIAL_PROBES = 30;
  private static final double MAX_CASH = 1e16;

  private final Problem problem;
  private final double cash;
  private final double reserve;
  private final double holdings;
  private final double accountSize;

  private CashRemedy(Problem problem) {
    this.problem = problem;
    cash = cash(problem);
    reserve = Budget.reserve(problem);
    holdings = holdings(problem);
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

  /** Lowers the reserve, which adds to the capital as a deposit does. */
  static RemedyParameter ofReserve(Problem problem) {
    CashRemedy remedy = new CashRemedy(problem);
    return new RemedyParameter(
        remedy.reserve,
        RemedyParameter.DecimalGrid.money(remedy.accountSize),
        remedy::withReserve,
        remedy::searchReserve,
        value -> "lower the reserve to " + DiagnosisText.money(value));
  }

  /** The value of the holdings. A reserve far above it would round it away from the capital. */
  static double holdings(Problem problem) {
    return Budget.reserve(problem) == 0
        ? problem.capital() - cash(problem)
        : IntStream.range(0, problem.size()).mapToDouble(Portfolio.held(problem)::value).sum();
  }

  static double cash(Problem problem) {
    return account(problem).cash();
  }

  /** The cost of the cheapest lot that may be bought, or infinity if there is none. */
  static double cheapestLot(Problem problem) {
    return IntStream.range(0, problem.size())
        .filter(i -> problem.mayTrade(i, Side.BUY) && !problem.isExcluded(i))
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
    double lowestCash = leastCapital() - holdings + reserve;
    double from = Math.max(cash, lowestCash);
    search.search(from, from + accountSize, this::cashRelaxation, INITIAL_PROBES);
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
      search.search(from, from + deposit, this::cashRelaxation, MAX_PROBES);
    }
    // In the service a withdrawal comes out of the reserve, and leaves the capital as it was.
    if (reserve == 0 && cash > Math.max(0, lowestCash)) {
      search.search(
          cash,
          Math.max(0, lowestCash),
          this::cashRelaxation,
          search.hasFound() ? MAX_PROBES : INITIAL_PROBES);
    }
  }

  private void searchReserve(RemedySearch search) {
    double from = Math.min(reserve, cash + holdings - leastCapital());
    if (from >= 0 && !isTargetAboveEveryReturn()) {
      search.search(
          from,
          0,
          (low, high) ->
              relaxation(withReserve(low), (cash - high + holdings) / (cash - low + holdings)),
          MAX_PROBES);
    }
  }

  /** Capital must stay above 0. */
  private double leastCapital() {
    return 1e-5 * accountSize;
  }

  private boolean isTargetAboveEveryReturn() {
    Subscription subscription = problem.subscription();
    double best =
        problem.market().assets().stream()
            .mapToDouble(Asset::expectedReturn)
            .reduce(problem.market().cashReturn(), Math::max);
    return subscription.targetReturn() != null
        && subscription.targetReturn() - subscription.tolerance().expectedReturn()
            > best * Budget.fraction(problem) + Problem.TOLERANCE;
  }

  private Problem cashRelaxation(double low, double high) {
    return relaxation(withCash(high), (holdings + low - reserve) / (holdings + high - reserve));
  }

  /**
   * A problem that is feasible if any capital is, from that of the largest problem down to a ratio
   * of it. In money, it has the upper limits of the larger capital and the lower limits of the
   * smaller.
   *
   * <p>A tolerance or a barred side needs no change. It moves a limit to the holdings, which are
   * the same money at any capital, and a limit that is loosened is missed by no more than before.
   */
  private Problem relaxation(Problem largest, double ratio) {
    double budget = Budget.fraction(problem);
    Subscription subscription = largest.subscription();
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
      // A minimum on cash is a maximum on the positions, so the larger capital loosens it.
      if (value != null
          && limit != NumericLimit.MIN_CASH
          && limit.sense() == LimitSense.MINIMUM
          && limit.unit() == LimitUnit.FRACTION) {
        limit.set(scaled, ratio * value.doubleValue());
      }
    }
    for (BandLimit limit : BandLimit.ALL) {
      Map<String, Limits.AssetBand> bands = new LinkedHashMap<>(limit.get(limits));
      bands.replaceAll((name, band) -> new Limits.AssetBand(ratio * band.min(), band.max()));
      limit.set(scaled, bands);
    }
    return scaled;
  }

  private Problem withCash(double value) {
    Account account = new Account(value, account(problem).holdings(), account(problem).asOf());
    return problem.withSubscription(problem.subscription().toBuilder().account(account).build());
  }

  private Problem withReserve(double value) {
    return problem.withSubscription(problem.subscription().toBuilder().reserve(value).build());
  }

  private String advice(double value) {
    return "%s %s, to make the cash %s"
        .formatted(
            value > cash ? "deposit" : "withdraw",
            DiagnosisText.money(Math.abs(value - cash)),
            DiagnosisText.money(value));
  }
}
