package io.rebalancer.history.backtest;

import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.SymbolListLimit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Restricts a subscription to the assets of a market, since these change during a backtest. */
final class SubscriptionFilter {

  private SubscriptionFilter() {}

  /** Refuses a symbol or group that is nowhere in the history, which is probably a typo. */
  static void requireKnown(Subscription subscription, List<String> symbols, MarketTerms terms) {
    List<Asset> assets = symbols.stream().map(symbol -> terms.asset(symbol, 0)).toList();
    RiskModel none =
        FactorModel.of(new double[assets.size()][1], new double[1][1], new double[assets.size()]);
    subscription.requireFits(new Market(terms.marketId(), assets, none));
  }

  /**
   * Returns the subscription without its account, and without the symbols and groups that this
   * market lacks.
   */
  static Subscription restrictTo(Market market, Subscription subscription) {
    Predicate<String> listed = symbol -> market.indexOf(symbol) >= 0;
    Limits limits = subscription.limits();
    Map<String, Double> benchmark = new LinkedHashMap<>(subscription.benchmark());
    benchmark.keySet().removeIf(listed.negate());
    Map<String, Limits.Band> groups = new LinkedHashMap<>(limits.groups());
    groups
        .keySet()
        .removeIf(
            group -> market.assets().stream().noneMatch(asset -> group.equals(asset.group())));
    Limits.Builder restricted = limits.toBuilder().groups(groups);
    for (SymbolListLimit limit : SymbolListLimit.ALL) {
      limit.set(restricted, limit.get(limits).stream().filter(listed).toList());
    }
    return subscription.toBuilder()
        .account(null)
        .benchmark(benchmark)
        .fees(restrictTo(subscription.fees(), listed), subscription.feeCap())
        .taxes(restrictTo(subscription.taxes(), listed), subscription.taxCap())
        .limits(restricted.build())
        .build();
  }

  private static List<Charge> restrictTo(List<Charge> rules, Predicate<String> listed) {
    List<Charge> kept = new ArrayList<>();
    for (Charge rule : rules) {
      List<String> symbols =
          rule.symbols() == null ? null : rule.symbols().stream().filter(listed).toList();
      if (symbols == null || !symbols.isEmpty()) {
        kept.add(
            new Charge(
                rule.side(),
                symbols,
                rule.perOrder(),
                rule.perShare(),
                rule.rate(),
                rule.tiers(),
                rule.power(),
                rule.gainsRate(),
                rule.min(),
                rule.maxRate()));
      }
    }
    return kept;
  }
}
