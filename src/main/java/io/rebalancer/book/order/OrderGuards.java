package io.rebalancer.book.order;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.event.Messages;
import io.rebalancer.book.market.LiveMarket;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import io.rebalancer.model.Position;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Trade;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The checks on the market that an allocation's trades must pass, just before they become orders.
 */
final class OrderGuards {
  /**
   * Why no orders go out.
   *
   * @param kind the same for as long as the cause is, whatever times and figures the text has
   * @param text a clause, such as "the market is paused"
   */
  record Obstacle(String kind, String text) {}

  /** So that a move of exactly the threshold passes, whatever the rounding. */
  private static final double ROUNDING = 1e-12;

  private OrderGuards() {}

  /**
   * Returns null if the trades may go out at the market's current prices.
   *
   * @param solved the problem that the allocation answers, in the same version of the market
   */
  static @Nullable Obstacle check(
      Allocation allocation, Problem solved, LiveMarket live, long now) {
    MarketPause pause = live.pause();
    if (pause != null) {
      return new Obstacle(
          "paused",
          "%s paused market %s at %s%s"
              .formatted(
                  pause.user(),
                  pause.marketId(),
                  Messages.time(pause.timestamp()),
                  pause.reason() == null ? "" : " (" + pause.reason() + ")"));
    }
    PriceSnapshot prices = requireNonNull(live.prices());
    String halt = prices.haltReason();
    if (halt != null) {
      return new Obstacle("halted", "a price guard has stopped the market (" + halt + ")");
    }
    Market market = prices.market();
    List<String> traded = allocation.trades().stream().map(Trade::symbol).toList();
    List<String> frozen = traded.stream().filter(prices.frozen()::contains).toList();
    if (!frozen.isEmpty()) {
      return new Obstacle(
          "frozen", "the price of " + Messages.list(frozen) + " is stale or suspect");
    }
    double maxAge = market.guards().maxOrderPriceAgeSeconds();
    List<String> old =
        traded.stream()
            .filter(symbol -> now - live.pricedAt(market.indexOf(symbol)) > maxAge * 1000)
            .toList();
    if (!old.isEmpty()) {
      return new Obstacle(
          "old",
          "the price or exchange rate of %s is older than the maxOrderPriceAgeSeconds of %s"
              .formatted(Messages.list(old), Messages.number(maxAge)));
    }
    List<String> moved = movedSymbols(allocation, solved, prices);
    return moved.isEmpty()
        ? null
        : new Obstacle(
            "moved",
            "the price of %s has moved by more than the maxApprovalMove of %s"
                .formatted(
                    Messages.list(moved), Messages.number(market.guards().maxApprovalMove())));
  }

  /** The allocation's symbols whose prices have moved too far since it was solved. */
  static List<String> movedSymbols(Allocation allocation, Problem solved, PriceSnapshot prices) {
    return Stream.concat(
            allocation.trades().stream().map(Trade::symbol),
            allocation.positions().stream().map(Position::symbol))
        .distinct()
        .filter(symbol -> hasMoved(prices.market().indexOf(symbol), solved, prices))
        .toList();
  }

  private static boolean hasMoved(int asset, Problem solved, PriceSnapshot prices) {
    double move = Math.abs(prices.prices().price(asset) / solved.price(asset) - 1);
    return !(move <= prices.market().guards().maxApprovalMove() + ROUNDING);
  }

  /** Returns null if an allocation of this time is recent enough to be approved. */
  static @Nullable String ageFault(long publishedAt, Guards guards, long now) {
    return now - publishedAt <= guards.maxApprovalAgeSeconds() * 1000
        ? null
        : "it is older than the maxApprovalAgeSeconds of "
            + Messages.number(guards.maxApprovalAgeSeconds());
  }
}
