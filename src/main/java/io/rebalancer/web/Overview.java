package io.rebalancer.web;

import static java.util.Comparator.comparing;

import io.rebalancer.book.market.MarketQuotes.State;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Status;
import io.rebalancer.web.view.CachedMarket;
import io.rebalancer.web.view.ClusterLoad;
import io.rebalancer.web.view.ClusterView;
import io.rebalancer.web.view.MarketIndex;
import io.rebalancer.web.view.QuoteView;
import io.rebalancer.web.view.RecentRejections;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The response of {@code /overview}. It describes the whole cluster, except that {@code ready} is
 * about the instance that responds.
 */
record Overview(
    boolean ready,
    int instances,
    ClusterLoad.Sample load,
    List<ClusterLoad.Sample> history,
    Map<Status, Integer> investors,
    List<MarketLine> markets,
    Page<QuoteView> guardedPrices,
    List<RecentRejections.Rejection> rejections) {

  record MarketLine(
      String marketId,
      @Nullable String currency,
      int assets,
      boolean hasRiskModel,
      boolean hasExpectedReturns,
      int priced,
      @Nullable Instant asOf,
      @Nullable String warning,
      boolean paused) {
    static MarketLine of(CachedMarket market, List<QuoteView> prices, MarketIndex index) {
      Instant newest =
          prices.stream()
              .map(QuoteView::timestamp)
              .filter(Objects::nonNull)
              .max(Instant::compareTo)
              .orElse(null);
      List<QuoteView> assets = prices.subList(0, market.market().size());
      return new MarketLine(
          market.id(),
          market.market().currency(),
          assets.size(),
          market.market().hasRiskModel(),
          market.market().assets().stream().allMatch(Asset::hasExpectedReturn),
          (int) assets.stream().filter(asset -> asset.price() != null).count(),
          newest,
          index.clockWarning(market.market()),
          index.isPaused(market.id()));
    }
  }

  static Overview of(ClusterView view, Map<Status, Integer> investors, boolean ready) {
    List<MarketLine> markets = new ArrayList<>();
    List<QuoteView> guarded = new ArrayList<>();
    for (CachedMarket market : view.markets().all()) {
      List<QuoteView> prices = view.markets().prices(market);
      markets.add(MarketLine.of(market, prices, view.markets()));
      prices.stream()
          .filter(quote -> quote.state() == State.STALE || quote.state() == State.SUSPECT)
          .forEach(guarded::add);
    }
    guarded.sort(comparing(quote -> quote.state() != State.SUSPECT));
    Page<QuoteView> firstGuarded =
        new Page<>(guarded.stream().limit(Page.DEFAULT_SIZE).toList(), guarded.size(), null);
    ClusterLoad load = view.load();
    return new Overview(
        ready,
        load.instances(),
        load.now(),
        load.history(),
        investors,
        markets,
        firstGuarded,
        view.rejections().recent());
  }
}
