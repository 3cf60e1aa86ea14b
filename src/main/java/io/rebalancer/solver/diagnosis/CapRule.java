package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Charge;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import java.util.List;
import java.util.stream.Stream;

/**
 * The fee cap or the tax cap. A larger one pays for more trades but leaves less to invest, so its
 * remedy may lie on either side, and need not be next to another that works.
 */
final class CapRule {
  private static final int MOST_PROBES = 80;

  /** The caps must leave some capital to invest. */
  private static final double LEAST_BUDGET = 1e-6;

  private final Problem problem;
  private final boolean fees;
  private final List<Charge> rules;
  private final double cap;

  private CapRule(Problem problem, boolean fees) {
    Subscription terms = problem.subscription();
    this.problem = problem;
    this.fees = fees;
    rules = fees ? terms.fees() : terms.taxes();
    cap = fees ? terms.feeCap() : terms.taxCap();
  }

  static List<RelaxableRule> of(Problem problem) {
    return Stream.of(new CapRule(problem, true), new CapRule(problem, false))
        .filter(kind -> kind.cap > 0 || !kind.rules.isEmpty())
        .map(CapRule::rule)
        .toList();
  }

  private RelaxableRule rule() {
    String name = fees ? "fee" : "tax";
    RemedyParameter lever =
        new RemedyParameter(
            cap,
            RemedyParameter.Scale.CAP,
            value -> problem.withSubscription(with(problem.subscription(), rules, value)),
            this::explore,
            value ->
                "%s the %s cap to %s, which sets aside %s"
                    .formatted(
                        value > cap ? "raise" : "lower",
                        name,
                        DiagnosisText.percent(value),
                        DiagnosisText.money(value * problem.capital())));
    String words =
        "%s of at most %s of capital, or %s"
            .formatted(
                fees ? "fees" : "taxes",
                DiagnosisText.percent(cap),
                DiagnosisText.money(cap * problem.capital()));
    return new RelaxableRule(name + "Cap", words, terms -> with(terms, List.of(), cap), lever);
  }

  private void explore(RemedySearch search) {
    double most = cap + problem.budget() / problem.capital() - LEAST_BUDGET;
    if (!rules.isEmpty() && most > cap) {
      search.search(cap, most, this::cover, MOST_PROBES);
    }
    if (cap > 0) {
      search.search(cap, 0, this::cover, MOST_PROBES);
    }
  }

  /** The budget of the low cap with the allowance of the high one, which cheaper rules give. */
  private Problem cover(double low, double high) {
    List<Charge> cheaper =
        low == high ? rules : rules.stream().map(rule -> times(rule, low / high)).toList();
    Subscription terms = with(problem.subscription(), cheaper, low);
    Subscription.Builder covering = terms.toBuilder();
    Limits limits = terms.limits();
    if (limits.maxCash() != null) {
      covering.limits(
          limits.toBuilder().maxCash(Math.min(1, limits.maxCash() + high - low)).build());
    }
    if (terms.targetReturn() != null) {
      double lostOnCash = Math.min(0, problem.market().cashReturn()) * (high - low);
      covering.targetReturn(terms.targetReturn() + lostOnCash);
    }
    return problem.withSubscription(covering.build());
  }

  private Subscription with(Subscription terms, List<Charge> charges, double value) {
    Subscription.Builder changed = terms.toBuilder();
    return (fees ? changed.fees(charges, value) : changed.taxes(charges, value)).build();
  }

  private static Charge times(Charge rule, double factor) {
    Charge.Power power = rule.power();
    return new Charge(
        rule.side(),
        rule.symbols(),
        factor * rule.perOrder(),
        factor * rule.perShare(),
        factor * rule.rate(),
        rule.tiers().stream()
            .map(tier -> new Charge.Tier(tier.upTo(), factor * tier.rate()))
            .toList(),
        power == null
            ? null
            : new Charge.Power(factor * power.coefficient(), power.exponent(), power.of()),
        factor * rule.gainsRate(),
        factor * rule.min(),
        rule.maxRate() == null ? null : factor * rule.maxRate());
  }
}
