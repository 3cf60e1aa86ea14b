package io.rebalancer.web.desk;

import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import io.rebalancer.model.internal.Conversion;
import io.rebalancer.web.desk.PackedAmounts.AmountCursor;
import io.rebalancer.web.view.MarkToMarket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A market at one moment, which answers for many accounts in turn. It is not thread-safe. */
final class DeskMarket {
  private static final int NOT_LOOKED_UP = -2;

  /** As in the book's own check, with room for a price that is worked out from a trade's value. */
  private static final double ROUNDING = 1e-9;

  private final Market market;
  private final PriceSnapshot prices;
  private final SymbolTable symbols;
  private final MarkToMarket marked;
  private final boolean paused;
  private final @Nullable String haltReason;
  private final int[] assetBySymbol;
  private final boolean[] untrusted;
  private final boolean[] tooOldForOrders;

  DeskMarket(Market market, MarketQuotes quotes, boolean paused, SymbolTable symbols, long now) {
    this.market = market;
    this.paused = paused;
    this.symbols = symbols;
    prices = quotes.snapshot(market);
    marked = new MarkToMarket(prices.prices());
    haltReason = prices.haltReason();
    assetBySymbol = new int[symbols.size()];
    Arrays.fill(assetBySymbol, NOT_LOOKED_UP);
    untrusted = new boolean[market.size()];
    prices.frozenSymbols().forEach(symbol -> untrusted[market.indexOf(symbol)] = true);
    tooOldForOrders = new boolean[market.size()];
    Map<String, MarketQuotes.Price> known = quotes.known();
    for (int i = 0; i < market.size(); i++) {
      String rate =
          Conversion.of(market.asset(i).currency(), market.currency())
              .rateInUse(known::containsKey);
      tooOldForOrders[i] =
          isTooOld(known.get(market.asset(i).symbol()), now)
              || (rate != null && isTooOld(known.get(rate), now));
    }
  }

  private boolean isTooOld(MarketQuotes.@Nullable Price price, long now) {
    return price == null
        || (double) (now - price.timestamp()) > guards().maxOrderPriceAgeSeconds() * 1000;
  }

  @Nullable String currency() {
    return market.currency();
  }

  Guards guards() {
    return market.guards();
  }

  boolean isPaused() {
    return paused;
  }

  /** Why a guard stops all trading, or null if none does. */
  @Nullable String haltReason() {
    return haltReason;
  }

  /** The account at these prices. The result holds until the next call. */
  MarkToMarket mark(AccountDigest account) {
    marked.start(account.cash(), account.reserve(), account.terms().unlisted());
    for (AmountCursor held = account.holdings().cursor(); held.next(); ) {
      marked.hold(asset(held.symbol()), held.amount());
    }
    for (AmountCursor weight = account.terms().benchmark().cursor(); weight.next(); ) {
      marked.target(asset(weight.symbol()), weight.amount());
    }
    return marked;
  }

  List<String> unlisted(PackedAmounts among) {
    return select(among, (asset, amount) -> asset < 0);
  }

  /** The listed symbols that lack a price or an exchange rate. */
  List<String> unpriced(PackedAmounts among) {
    return select(among, (asset, amount) -> asset >= 0 && Double.isNaN(price(asset)));
  }

  /** The symbols whose price or exchange rate is stale or suspect. */
  List<String> untrusted(PackedAmounts among) {
    return prices.frozenSymbols().isEmpty()
        ? List.of()
        : select(among, (asset, amount) -> asset >= 0 && untrusted[asset]);
  }

  List<String> tooOldForOrders(PackedAmounts among) {
    return select(among, (asset, amount) -> asset >= 0 && tooOldForOrders[asset]);
  }

  /** The symbols that have moved too far from these prices for an approval. */
  List<String> movedFrom(PackedAmounts earlierPrices) {
    double allowed = guards().maxApprovalMove() + ROUNDING;
    return select(
        earlierPrices,
        (asset, earlier) -> asset < 0 || !(Math.abs(price(asset) / earlier - 1) <= allowed));
  }

  private double price(int asset) {
    return prices.prices().price(asset);
  }

  private interface AssetTest {
    /** The asset is -1 for a symbol that the market does not list. */
    boolean test(int asset, double amount);
  }

  private List<String> select(PackedAmounts among, AssetTest test) {
    List<String> selected = new ArrayList<>();
    for (AmountCursor each = among.cursor(); each.next(); ) {
      if (test.test(asset(each.symbol()), each.amount())) {
        selected.add(symbols.symbol(each.symbol()));
      }
    }
    return selected;
  }

  private int asset(int symbol) {
    if (assetBySymbol[symbol] == NOT_LOOKED_UP) {
      assetBySymbol[symbol] = market.indexOf(symbols.symbol(symbol));
    }
    return assetBySymbol[symbol];
  }
}
