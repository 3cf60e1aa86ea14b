package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.YearlyLimit;
import java.util.List;
import java.util.stream.Stream;

/**
 * The fee cap or the tax cap as a relaxable rule. Without an objective, feasibility is not monotone
 * in a cap: a higher one pays for more trades but leaves less to invest. So the remedy may be
 * higher or lower, and the values that work need not form one interval. With one, nothing is set
 * aside, and a higher cap only helps.
 */
final class CapRule {
  private static final int MAX_PROBES = 80;

  /** The caps must leave some capital to invest. */
  private static final double MIN_BUDGET = 1e-6;

  private final Problem problem;
  private final boolean isFeeCap;
  private final List<Charge> charges;
  private final double cap;
  private final boolean isSetAside;

  private CapRule(Problem problem, boolean isFeeCap) {
    Subscription subscription = problem.subscription();
    this.problem = problem;
    this.isFeeCap = isFeeCap;
    charges = isFeeCap ? subscription.fees() : subscription.taxes();
    cap = isFeeCap ? subscription.feeCap() : subscription.taxCap();
    isSetAside = subscription.objective() == null;
  }

  static List<RelaxableRule> of(Problem problem) {
    return Stream.of(new CapRule(problem, true), new CapRule(problem, false))
        .filter(CapRule::restricts)
        .map(CapRule::toRule)
        .toList();
  }

  private boolean restricts() {
    return isSetAside ? cap > 0 || !charges.isEmpty() : cap < 1 && !charges.isEmpty();
  }

  private RelaxableRule toRule() {
    String name = isFeeCap ? "fee" : "tax";
    RemedyParameter remedyParameter =
        new RemedyParameter(
            cap,
            RemedyParameter.DecimalGrid.CAP,
            value -> problem.withSubscription(withCharges(problem.subscription(), charges, value)),
            this::searchRanges,
            value ->
                "%s the %s cap to %s, which %s %s"
                    .formatted(
                        value > cap ? "raise" : "lower",
                        name,
                        DiagnosisText.percent(value),
                        isSetAside ? "sets aside" : "is",
                        DiagnosisText.money(value * problem.capital())));
    String description =
        "%s of at most %s of capital, or %s"
            .formatted(
                isFeeCap ? "fees" : "taxes",
                DiagnosisText.percent(cap),
                DiagnosisText.money(cap * problem.capital()));
    return new RelaxableRule(name + "Cap", description, this::relax, remedyParameter);
  }

  /** A cap that is set aside must stay, to keep the budget. Its charges go instead. */
  private Subscription relax(Subscription subscription) {
    if (!isSetAside) {
      return withCharges(subscription, charges, Subscription.NO_CAP);
    }
    // Under a tighter yearly budget the cap rules nothing out, and that budget needs the charges.
    double left = (isFeeCap ? YearlyLimit.FEES : YearlyLimit.TAXES).left(subscription);
    return left < cap * problem.capital()
        ? subscription
        : withCharges(subscription, List.of(), cap);
  }

  private void searchRanges(RemedySearch search) {
    if (!isSetAside) {
      search.bisect(cap, 1);
      return;
    }
    double maxCap = cap + problem.budget() / problem.capital() - MIN_BUDGET;
    if (!charges.isEmpty() && maxCap > cap) {
      search.search(cap, maxCap, this::relaxation, MAX_PROBES);
    }
    if (cap > 0) {
      search.search(cap, 0, this::relaxation, MAX_PROBES);
    }
  }

  /**
   * A problem that is feasible if any cap from low to high is. It has the budget of the low cap.
   * Its charges are scaled by low / high, so it allows the trades that the high cap pays for.
   */
  private Problem relaxation(double low, double high) {
    List<Charge> cheaper =
        low == high ? charges : charges.stream().map(charge -> scale(charge, low / high)).toList();
    Subscription subscription = withCharges(problem.subscription(), cheaper, low);
    Subscription.Builder relaxed = subscription.toBuilder();
    Limits limits = subscription.limits();
    if (limits.maxCash() != null) {
      relaxed.limits(
          limits.toBuilder().maxCash(Math.min(1, limits.maxCash() + high - low)).build());
    }
    if (subscription.targetReturn() != null) {
      double lostOnCash = Math.min(0, problem.market().cashReturn()) * (high - low);
      relaxed.targetReturn(subscription.targetReturn() + lostOnCash);
    }
    return problem.withSubscription(relaxed.build());
  }

  private Subscription withCharges(
      Subscription subscription, List<Charge> newCharges, double value) {
    Subscription.Builder changed = subscription.toBuilder();
    return (isFeeCap ? changed.fees(newCharges, value) : changed.taxes(newCharges, value)).build();
  }

  private static Charge scale(Charge charge, double factor) {
    Charge.Power power = charge.power();
    return new Charge(
        charge.side(),
        charge.symbols(),
        factor * charge.perOrder(),
        factor * charge.perShare(),
        factor * charge.rate(),
        charge.tiers().stream()
            .map(tier -> new Charge.Tier(tier.upTo(), factor * tier.rate()))
            .toList(),
        power == null
            ? null
            : new Charge.Power(factor * power.coefficient(), power.exponent(), power.of()),
        factor * charge.gainsRate(),
        factor * charge.min(),
        charge.maxRate() == null ? null : factor * charge.maxRate());
  }
}
