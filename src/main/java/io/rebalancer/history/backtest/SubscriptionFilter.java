package io.rebalancer.history.backtest;

import io.rebalancer.history.estimate.MarketTerms;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Charge;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.limit.SymbolListLimit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Restricts a subscription to the assets of a market, since these change during a backtest. It also
 * turns {@code policy.orders} off, since the backtest fills the allocations itself.
 */
final class SubscriptionFilter {

  private SubscriptionFilter() {}

  /** Refuses a symbol or group that is nowhere in the history, which is probably a typo. */
  static void requireKnown(
      Subscription subscription, List<String> symbols, MarketTerms terms, boolean hasRiskModel) {
    List<Asset> assets = symbols.stream().map(symbol -> terms.asset(symbol, 0)).toList();
    RiskModel none =
        FactorModel.of(new double[assets.size()][1], new double[1][1], new double[assets.size()]);
    subscription.requireFits(
        new Market(
            terms.marketId(),
            terms.currency(),
            0,
            assets,
            hasRiskModel ? none : null,
            Guards.DEFAULT));
  }

  /**
   * Returns the terms without the symbols and groups that these assets lack. It leaves out the
   * account's state, so that the book keeps its own.
   */
  static Subscription restrictTo(List<Asset> assets, Subscription subscription) {
    return withoutState(keepingState(assets, subscription)).build();
  }

  /** The terms alone, without what the book keeps up to date. */
  static Subscription.Builder withoutState(Subscription subscription) {
    return subscription.toBuilder()
        .account(null)
        .reserve(null)
        .yearToDate(null)
        .lossSales(null)
        .washableLosses(null);
  }

  /** As {@link #restrictTo(List, Subscription)}, for the subscription that opens the account. */
  static Subscription keepingState(List<Asset> assets, Subscription subscription) {
    Predicate<String> listed =
        assets.stream().map(Asset::symbol).collect(Collectors.toSet())::contains;
    Limits limits = subscription.limits();
    Map<String, Double> benchmark = restrictTo(subscription.benchmark(), listed);
    if (benchmark.isEmpty() && !subscription.benchmark().isEmpty()) {
      // A benchmark of cash alone. With none at all, the subscription would have another aim.
      assets.stream().limit(1).forEach(asset -> benchmark.put(asset.symbol(), 0.0));
    }
    Limits.Builder restricted =
        limits.toBuilder()
            .assets(restrictTo(limits.assets(), listed))
            .groups(
                restrictTo(
                    limits.groups(),
                    group -> assets.stream().anyMatch(asset -> group.equals(asset.group()))));
    for (SymbolListLimit limit : SymbolListLimit.ALL) {
      limit.set(restricted, limit.get(limits).stream().filter(listed).toList());
    }
    return subscription.toBuilder()
        .benchmark(benchmark)
        .fees(restrictTo(subscription.fees(), listed), subscription.feeCap())
        .taxes(restrictTo(subscription.taxes(), listed), subscription.taxCap())
        .limits(restricted.build())
        .policy(subscription.policy().withOrders(Policy.Orders.OFF))
        .build();
  }

  private static <T> Map<String, T> restrictTo(Map<String, T> byName, Predicate<String> listed) {
    Map<String, T> kept = new LinkedHashMap<>(byName);
    kept.keySet().removeIf(listed.negate());
    return kept;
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
