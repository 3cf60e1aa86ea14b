package io.rebalancer.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Term;
import io.rebalancer.model.internal.Conversion;
import io.rebalancer.web.ValuationResponse.PriceState;
import io.rebalancer.web.ValuationResponse.ValuedHolding;
import io.rebalancer.web.ValuationResponse.ValuedLot;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.MarkToMarket;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Values one version of an account, holding by holding, at one set of prices. The target is the
 * benchmark. An unknown figure is NaN until it goes into the response.
 */
final class AccountValuer {
  private final AccountView view;
  private final Subscription subscription;
  private final Map<String, Double> benchmark;
  private final Map<String, MarketQuotes.Price> quotes;
  private final @Nullable Instant asOf;
  private final LocalDate date;
  private final @Nullable MarketPrices prices;
  private final @Nullable MarkToMarket marked;

  /** The market is null if it has not come yet. */
  AccountValuer(AccountView view, @Nullable Market market, MarketQuotes current) {
    this.view = view;
    subscription = view.subscription();
    // The terms of an account that waits for its model are not in force.
    benchmark = view.modelFault() == null ? subscription.benchmark() : Map.of();
    quotes = current.known();
    asOf = market == null ? null : current.asOf();
    date =
        LocalDate.ofInstant(
            requireNonNullElse(asOf, Instant.now()),
            market == null ? ZoneOffset.UTC : market.timeZone());
    prices = market == null ? null : current.in(market);
    marked = prices == null ? null : MarkToMarket.of(subscription, prices);
  }

  ValuationResponse value(boolean withLots) {
    Account account = requireNonNull(subscription.account());
    double reserve = requireNonNullElse(subscription.reserve(), 0.0);
    double value = marked == null ? Double.NaN : marked.value();
    Map<String, Holding> bySymbol = new TreeMap<>();
    benchmark.keySet().forEach(symbol -> bySymbol.put(symbol, new Holding(symbol, 0, null)));
    account.holdings().forEach(holding -> bySymbol.put(holding.symbol(), holding));
    List<ValuedHolding> holdings =
        bySymbol.values().stream().map(holding -> value(holding, withLots)).toList();
    double invested = benchmark.values().stream().mapToDouble(Double::doubleValue).sum();
    Subscription terms =
        subscription.toBuilder().account(null).lossSales(null).washableLosses(null).build();
    return new ValuationResponse(
        subscription.investorId(),
        subscription.marketId(),
        prices == null ? null : prices.market().currency(),
        view.accountVersion(),
        view.lastActivityId(),
        asOf,
        date,
        money(value),
        requireNonNull(money(account.cash())),
        requireNonNull(money(reserve)),
        money(value - reserve),
        known(weight(account.cash() - reserve)),
        benchmark.isEmpty() ? null : Math.max(0, 1 - invested),
        benchmark.isEmpty() || marked == null ? null : known(marked.drift()),
        Double.isNaN(value) ? null : totalGain(holdings),
        holdings,
        view.modelFault() == null ? Json.raw(SubscriptionJson.write(terms)) : null,
        view.ownTerms() == null
            ? null
            : Json.raw(new SubscriptionDocument(terms, view.ownTerms()).write()),
        view.modelFault());
  }

  /** The gain of the holdings that count in the value, or null if one has no known cost. */
  private static @Nullable BigDecimal totalGain(List<ValuedHolding> holdings) {
    BigDecimal total = BigDecimal.ZERO;
    for (ValuedHolding holding : holdings) {
      if (holding.unrealisedGain() != null) {
        total = total.add(holding.unrealisedGain());
      } else if (holding.value() != null) {
        return null;
      }
    }
    return Decimals.plain(total);
  }

  private ValuedHolding value(Holding holding, boolean withLots) {
    String symbol = holding.symbol();
    double shares = holding.shares();
    HoldingPrice quote = quote(symbol);
    double value = shares == 0 ? 0 : shares * quote.price();
    double cost = shares == 0 ? 0 : shares * holding.meanBasis(Double.NaN);
    double target = benchmark.isEmpty() ? Double.NaN : benchmark.getOrDefault(symbol, 0.0);
    return new ValuedHolding(
        symbol,
        Decimals.plain(BigDecimal.valueOf(shares)),
        quote.state(),
        known(quote.price()),
        quote.asOf(),
        quote.localPrice(),
        quote.localCurrency(),
        money(value),
        known(weight(value)),
        known(target),
        known(weight(value) - target),
        money(cost),
        money(value - cost),
        withLots ? lots(holding, quote.price()) : null);
  }

  private List<ValuedLot> lots(Holding holding, double price) {
    Relief relief =
        subscription.gainsTax() == null ? Relief.FIFO : subscription.gainsTax().relief();
    double[] bases = holding.lotBases(Double.NaN, relief);
    List<ValuedLot> lots = new ArrayList<>();
    for (TaxLot lot : holding.lots()) {
      double cost = lot.shares() * bases[lots.size()];
      Term term = lot.term(date);
      LocalDate since = lot.heldSince() != null ? lot.heldSince() : lot.acquired();
      lots.add(
          new ValuedLot(
              lot.id(),
              Decimals.plain(BigDecimal.valueOf(lot.shares())),
              lot.acquired(),
              term,
              term == Term.SHORT && since != null ? Term.longFrom(since) : null,
              money(cost),
              money(lot.shares() * price),
              money(lot.shares() * price - cost)));
    }
    return lots;
  }

  private record HoldingPrice(
      PriceState state,
      double price,
      @Nullable Instant asOf,
      @Nullable Double localPrice,
      @Nullable String localCurrency) {
    static HoldingPrice none(PriceState state) {
      return new HoldingPrice(state, Double.NaN, null, null, null);
    }
  }

  private HoldingPrice quote(String symbol) {
    if (prices == null) {
      return HoldingPrice.none(PriceState.MISSING);
    }
    Market market = prices.market();
    int index = market.indexOf(symbol);
    MarketQuotes.Price own = quotes.get(symbol);
    if (index < 0 || own == null) {
      return HoldingPrice.none(index < 0 ? PriceState.UNLISTED : PriceState.MISSING);
    }
    String currency = market.asset(index).currency();
    Conversion conversion = Conversion.of(currency, market.currency());
    String pair = conversion.rateInUse(quotes::containsKey);
    MarketQuotes.Price rate = pair == null ? own : quotes.get(pair);
    MarketQuotes.State state =
        rate == null
            ? MarketQuotes.State.MISSING
            : own.state() == MarketQuotes.State.GOOD ? rate.state() : own.state();
    boolean foreign = !conversion.equals(Conversion.NONE);
    return new HoldingPrice(
        PriceState.valueOf(state.name()),
        prices.price(index),
        Instant.ofEpochMilli(own.timestamp()),
        foreign ? own.price() : null,
        foreign ? currency : null);
  }

  private double weight(double amount) {
    return marked == null ? Double.NaN : marked.weight(amount);
  }

  private static @Nullable Double known(double figure) {
    return Double.isFinite(figure) ? figure : null;
  }

  private static @Nullable BigDecimal money(double amount) {
    return Double.isFinite(amount) ? Decimals.money(BigDecimal.valueOf(amount)) : null;
  }
}
