package io.rebalancer.history.backtest;

import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Term;
import io.rebalancer.model.limit.Budget;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Assesses the gains that a backtest's ledger has booked, and keeps count of the tax paid. */
final class TaxPayments {
  private final BacktestBook book;
  private final GainsTax rates;
  private final MonthDay yearStart;
  private final NetLosses netLosses;

  /** The start of the first year whose tax is not paid yet. */
  private LocalDate unsettled = LocalDate.MIN;

  private double paid;

  TaxPayments(BacktestBook book, GainsTax rates, MonthDay yearStart, NetLosses netLosses) {
    this.book = book;
    this.rates = rates;
    this.yearStart = yearStart;
    this.netLosses = netLosses;
  }

  /**
   * Returns the tax that is due by this day, and counts it as paid. A year's is due once no
   * purchase can wash its losses any more.
   */
  double settle(LocalDate day) {
    LocalDate open = startOfYear(day.minusDays(rates.washSaleDays()));
    if (!open.isAfter(unsettled)) {
      return 0;
    }
    unsettled = open;
    double due = owed(years().stream().filter(year -> year.start().isBefore(open)).toList());
    paid += due;
    return due;
  }

  /** Returns true if a taxed account is short of cash, as it can be after a payment. */
  static boolean mustRaiseCash(Problem problem) {
    return problem.subscription().gainsTax() != null && Budget.freeCash(problem) < 0;
  }

  /** The tax of these years that is not paid yet. */
  double owed(List<TaxYear> years) {
    return years.stream().mapToDouble(TaxYear::tax).sum() - paid;
  }

  /** Every year with a sale, as if the current one ended now. */
  List<TaxYear> years() {
    Map<LocalDate, TaxYear.Gains> byYear = new TreeMap<>();
    for (RealisedGain sale : book.realisedGains()) {
      double gain = sale.gain().doubleValue();
      boolean isLong = sale.term() == Term.LONG;
      byYear.merge(
          startOfYear(sale.sold()),
          new TaxYear.Gains(
              isLong ? 0 : gain, isLong ? gain : 0, sale.disallowedLoss().doubleValue()),
          TaxYear.Gains::plus);
    }
    List<TaxYear> years = new ArrayList<>();
    TaxYear.Gains carried = TaxYear.Gains.NONE;
    for (Map.Entry<LocalDate, TaxYear.Gains> each : byYear.entrySet()) {
      TaxYear year = TaxYear.assess(each.getKey(), each.getValue(), carried, rates, netLosses);
      years.add(year);
      carried = year.carried();
    }
    return years;
  }

  private LocalDate startOfYear(LocalDate day) {
    LocalDate start = yearStart.atYear(day.getYear());
    return start.isAfter(day) ? start.minusYears(1) : start;
  }
}
