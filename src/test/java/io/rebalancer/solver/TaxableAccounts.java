package io.rebalancer.solver;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Portfolio;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Relief;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Trade;
import io.rebalancer.model.YearToDate;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Gives accounts realistic tax lots, and keeps those through the trades that they are advised. */
public final class TaxableAccounts {
  private TaxableAccounts() {}

  /**
   * Splits each holding into lots of the last three years, bought along a random walk that rises by
   * 7% a year. The seed also picks the relief.
   */
  public static Subscription withLots(Problem problem, int lotsEach, long seed) {
    Dice dice = new Dice(seed);
    List<Holding> holdings = new ArrayList<>();
    for (int i = 0; i < problem.size(); i++) {
      List<TaxLot> lots = new ArrayList<>();
      double basis = problem.price(i);
      double age = 0;
      double split = 0;
      for (int j = 1; j <= lotsEach && problem.held(i) > 0; j++) {
        double years = dice.between(0, 6, 3) / lotsEach;
        age += years;
        basis *= Math.exp(dice.between(-0.4, 0.4, 4) * Math.sqrt(years) - 0.07 * years);
        double shares = problem.held(i) * j / lotsEach - split;
        split += shares;
        lots.add(
            new TaxLot("L" + j, shares, basis, problem.asOf().minusDays((long) (365 * age)), null));
      }
      if (!lots.isEmpty()) {
        holdings.add(new Holding(problem.market().asset(i).symbol(), problem.held(i), null, lots));
      }
    }
    Relief relief = List.of(Relief.values()).get(Math.floorMod(seed, Relief.values().length));
    return problem.subscription().toBuilder()
        .account(new Account(problem.subscription().account().cash(), holdings, null))
        .gainsTax(
            new GainsTax(0.37, 0.2, relief, dice.oneOf(0.3, 0.5, 1.0), dice.oneOf(0.0, 0.05), 30))
        .build();
  }

  /**
   * The subscription after the answer's trades. Every lot must have an id, or be its holding's only
   * one. A washed loss is dropped, and not moved into its replacement.
   */
  public static Subscription filled(Problem problem, Allocation answer) {
    Subscription terms = problem.subscription();
    Portfolio advice = Answers.portfolio(problem, answer);
    Map<String, List<SoldLot>> sold = new HashMap<>();
    Map<String, LocalDate> lossSales =
        new LinkedHashMap<>(Objects.requireNonNullElse(terms.lossSales(), Map.of()));
    for (Trade trade : answer.trades()) {
      sold.put(trade.symbol(), trade.taxLots());
      if (trade.taxLots().stream().anyMatch(lot -> lot.gain() < 0)) {
        lossSales.put(trade.symbol(), problem.asOf());
      }
    }
    List<Holding> holdings = new ArrayList<>();
    double cash = terms.account().cash() - advice.fees() - advice.taxes();
    for (int i = 0; i < problem.size(); i++) {
      String symbol = problem.market().asset(i).symbol();
      List<TaxLot> lots = lotsLeft(problem.holding(i), sold.getOrDefault(symbol, List.of()));
      if (advice.traded(i) >= Problem.NO_SHARES) {
        lots.add(new TaxLot(newId(lots), advice.traded(i), problem.price(i), problem.asOf(), null));
      }
      if (advice.shares(i) >= Problem.NO_SHARES && !lots.isEmpty()) {
        holdings.add(
            new Holding(symbol, advice.shares(i), null, addingUpTo(advice.shares(i), lots)));
      }
      cash -= advice.traded(i) == 0 ? 0 : advice.traded(i) * problem.price(i);
    }
    YearToDate used = Objects.requireNonNullElse(terms.yearToDate(), YearToDate.ZERO);
    double gain = used.realisedGain() + advice.realisedGain();
    return terms.toBuilder()
        .account(new Account(Math.max(0, cash), holdings, null))
        .lossSales(terms.gainsTax() == null ? null : lossSales)
        .yearToDate(new YearToDate(used.fees(), used.taxes(), used.turnover(), gain))
        .build();
  }

  private static List<TaxLot> lotsLeft(Holding holding, List<SoldLot> sold) {
    Map<String, Double> taken = new HashMap<>();
    sold.forEach(lot -> taken.put(lot.id(), lot.shares()));
    List<TaxLot> left = new ArrayList<>();
    for (TaxLot lot : holding.lots()) {
      double shares = lot.shares() - taken.getOrDefault(lot.id(), 0.0);
      if (shares >= Problem.NO_SHARES) {
        left.add(withShares(lot, shares));
      }
    }
    return left;
  }

  /** Takes up rounding, and sales that name no lots because there is no gains tax. */
  private static List<TaxLot> addingUpTo(double shares, List<TaxLot> lots) {
    double sum = lots.stream().mapToDouble(TaxLot::shares).sum();
    return lots.stream().map(lot -> withShares(lot, lot.shares() * (shares / sum))).toList();
  }

  private static TaxLot withShares(TaxLot lot, double shares) {
    return new TaxLot(lot.id(), shares, lot.costBasis(), lot.acquired(), lot.heldSince());
  }

  private static String newId(List<TaxLot> lots) {
    List<String> ids = lots.stream().map(TaxLot::id).toList();
    int number = 1;
    while (ids.contains("P" + number)) {
      number++;
    }
    return "P" + number;
  }
}
