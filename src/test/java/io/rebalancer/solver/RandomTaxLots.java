package io.rebalancer.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Asset;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.YearToDate;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Gives a problem tax lots, a gains tax, recent losses, a gains budget and sellable remainders. */
final class RandomTaxLots {
  static final LocalDate TODAY = LocalDate.of(2026, 3, 16);

  private final Dice dice;

  RandomTaxLots(Dice dice) {
    this.dice = dice;
  }

  Problem addTo(Problem given) {
    Market market = given.market();
    Market withRemainders =
        new Market(
            market.marketId(),
            market.currency(),
            market.cashReturn(),
            market.assets(),
            market.hasRiskModel() ? market.risk() : null,
            market.guards(),
            market.timeZone(),
            dice.chance(0.35));
    Subscription.Builder terms = given.subscription().toBuilder().account(account(given));
    if (!withRemainders.sellRemainders() || dice.chance(0.6)) {
      terms.gainsTax(gainsTax()).lossSales(lossSales(market));
      if (dice.chance(0.4)) {
        addGainsBudget(given.subscription(), terms);
      }
    }
    return Problem.of(given.prices().in(withRemainders).on(TODAY), terms.build(), given.frozen());
  }

  /** Invests some of an account that has only cash, since that has nothing to sell. */
  private Account account(Problem given) {
    double cash = given.subscription().account().cash();
    boolean invests = given.subscription().account().holdings().isEmpty();
    List<Holding> holdings = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Asset asset = given.market().asset(i);
      double shares = given.held(i);
      if (invests && dice.chance(0.8)) {
        double lots =
            dice.between(0, 1.8 * RandomProblems.CAPITAL / given.size(), 0)
                / given.price(i)
                / asset.lotSize();
        shares =
            asset.lotSize() * (dice.chance(0.4) ? Math.rint(100 * lots) / 100 : Math.floor(lots));
        cash -= shares * given.price(i);
      }
      if (shares > 0) {
        holdings.add(holding(asset.symbol(), shares, given.price(i), dice.oneOf(0, 1, 2, 3, 5)));
      }
    }
    return new Account(cash, holdings, null);
  }

  Holding holding(String symbol, double shares, double price, int lotCount) {
    if (lotCount == 0) {
      return new Holding(symbol, shares, dice.chance(0.2) ? null : (Double) basis(price));
    }
    List<TaxLot> lots = new ArrayList<>();
    double left = shares;
    for (int j = lotCount; j > 0; j--) {
      double part = j == 1 ? left : left / j * (dice.chance(0.4) ? 1 : dice.between(0.2, 1.8, 2));
      LocalDate acquired = dice.chance(0.08) ? null : date();
      LocalDate heldSince =
          acquired != null && dice.chance(0.12) ? acquired.minusDays(dice.oneOf(0, 20, 400)) : null;
      lots.add(new TaxLot(symbol + j, part, basis(price), acquired, heldSince));
      left -= part;
    }
    return new Holding(symbol, shares, null, lots);
  }

  private double basis(double price) {
    return price * (dice.chance(0.2) ? dice.oneOf(0.8, 1.0, 1.25) : dice.between(0.4, 1.7, 2));
  }

  /** Often at the edge of the wash window or of the long term. */
  private LocalDate date() {
    return TODAY.minusDays(dice.oneOf(0, 3, 3, 12, 29, 30, 31, 200, 364, 365, 366, 367, 900));
  }

  GainsTax gainsTax() {
    return new GainsTax(
        dice.oneOf(0.37, 0.37, 0.25, 0.0),
        dice.oneOf(0.2, 0.2, 0.37, 0.0),
        dice.oneOf(Relief.values()),
        dice.oneOf(1.0, 1.0, 0.4, 0.0),
        dice.oneOf(0.0, 0.0, 0.15),
        dice.oneOf(30, 30, 0));
  }

  private Map<String, LocalDate> lossSales(Market market) {
    Map<String, LocalDate> sales = new LinkedHashMap<>();
    for (Asset asset : market.assets()) {
      if (dice.chance(0.15)) {
        sales.put(asset.symbol(), date());
      }
    }
    return sales;
  }

  private void addGainsBudget(Subscription given, Subscription.Builder terms) {
    Limits.PerYear budgets = given.limits().perYear();
    YearToDate used = Objects.requireNonNullElse(given.yearToDate(), YearToDate.ZERO);
    double budget = dice.oneOf(0.0, 50.0, 200.0, 600.0);
    terms
        .gainsTax(gainsTax())
        .limits(
            given.limits().toBuilder()
                .perYear(
                    new Limits.PerYear(budgets.fees(), budgets.taxes(), budgets.turnover(), budget))
                .build())
        .yearToDate(
            new YearToDate(
                used.fees(), used.taxes(), used.turnover(), dice.oneOf(0.0, 0.0, 100.0, -150.0)));
  }
}
