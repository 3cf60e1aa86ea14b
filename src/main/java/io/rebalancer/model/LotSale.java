package io.rebalancer.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one sale realises, worked out lot by lot. It shares no code with {@code model.tax}, from
 * which the searches take the same amounts, because it is their independent check.
 *
 * @param lots in the order of sale
 */
record LotSale(double gain, double tax, List<SoldLot> lots) {
  static final LotSale NONE = new LotSale(0, 0, List.of());

  /** The sale of {@code shares}, or {@link #NONE} if the subscription has no gains tax. */
  static LotSale of(Problem problem, int asset, double shares) {
    GainsTax terms = problem.subscription().gainsTax();
    if (terms == null || shares < Problem.NO_SHARES) {
      return NONE;
    }
    LocalDate today = requireNonNull(problem.asOf());
    double price = problem.price(asset);
    Holding holding = problem.holding(asset);
    List<TaxLot> lots = holding.lots();
    double[] basis = holding.lotBases(price, terms.relief());
    double[] perShare =
        IntStream.range(0, lots.size())
            .mapToDouble(j -> terms.perShare(price, basis[j], lots.get(j).term(today)))
            .toArray();
    List<Integer> oldestFirst =
        IntStream.range(0, lots.size())
            .boxed()
            .sorted(
                Comparator.comparing(
                    j -> requireNonNullElse(lots.get(j).acquired(), LocalDate.MIN)))
            .toList();
    List<Integer> order = new ArrayList<>(oldestFirst);
    switch (terms.relief()) {
      case FIFO, AVERAGE -> {}
      case LIFO -> Collections.reverse(order);
      case HIFO -> order.sort(Comparator.comparingDouble(j -> -basis[j]));
      case LEAST_TAX -> order.sort(Comparator.comparingDouble(j -> perShare[j]));
    }

    double[] taken = new double[lots.size()];
    double left = shares;
    for (int j : order) {
      taken[j] = Math.min(lots.get(j).shares(), left);
      left -= taken[j];
    }
    double[] kept =
        IntStream.range(0, taken.length)
            .mapToDouble(j -> lots.get(j).shares() - taken[j])
            .toArray();
    int[] replacements =
        oldestFirst.stream()
            .filter(j -> kept[j] > 0 && lots.get(j).heldSince() == null)
            .filter(j -> terms.isInWashWindow(lots.get(j).acquired(), today))
            .mapToInt(j -> j)
            .toArray();

    List<SoldLot> sold = new ArrayList<>();
    double gain = 0;
    double tax = 0;
    int firstUnused = 0;
    for (int j : order) {
      double counted = taken[j];
      for (int r = firstUnused; price < basis[j] && counted > 0 && r < replacements.length; r++) {
        int other = replacements[r];
        double washed = other == j ? 0 : Math.min(counted, kept[other]);
        counted -= washed;
        kept[other] -= washed;
        firstUnused += r == firstUnused && kept[other] == 0 ? 1 : 0;
      }
      double lotGain = counted * (price - basis[j]) + 0.0;
      gain += lotGain;
      tax += counted * perShare[j];
      if (taken[j] >= Problem.NO_SHARES) {
        TaxLot lot = lots.get(j);
        double disallowed = (taken[j] - counted) * (basis[j] - price) + 0.0;
        sold.add(
            new SoldLot(lot.id(), lot.acquired(), taken[j], lotGain, lot.term(today), disallowed));
      }
    }
    return new LotSale(gain, tax, sold);
  }
}
