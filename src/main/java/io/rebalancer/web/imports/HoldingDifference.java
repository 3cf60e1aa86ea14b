package io.rebalancer.web.imports;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsFirst;

import io.rebalancer.model.Holding;
import io.rebalancer.model.TaxLot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One symbol of an account, in the file and in the ledger.
 *
 * @param file null if only the ledger holds it
 * @param ledger null if only the file holds it
 */
record HoldingDifference(
    String symbol,
    @Nullable HoldingFigures file,
    @Nullable HoldingFigures ledger,
    List<HoldingAspect> differs) {
  /** Brokers print shares, and the cost of one, to about four decimals. */
  private static final double ROUNDING = 0.00005;

  enum HoldingAspect {
    SHARES,
    COST,
    LOTS
  }

  /**
   * A holding in brief.
   *
   * @param costBasis of one share, or null if it is not known for every lot
   * @param lots 0 for a holding that is one undated lot
   */
  record HoldingFigures(double shares, @Nullable Double costBasis, int lots) {
    static HoldingFigures of(Holding holding) {
      double mean = holding.meanBasis(Double.NaN);
      List<TaxLot> lots = holding.taxLots();
      boolean isPlain = lots.size() == 1 && lots.get(0).acquired() == null;
      return new HoldingFigures(
          holding.shares(), Double.isNaN(mean) ? null : mean, isPlain ? 0 : lots.size());
    }
  }

  /** The file's holdings in its order, and then those that only the ledger has. */
  static List<HoldingDifference> between(List<Holding> file, List<Holding> ledger) {
    Map<String, Holding> held = new LinkedHashMap<>();
    ledger.forEach(holding -> held.put(holding.symbol(), holding));
    List<HoldingDifference> rows = new ArrayList<>();
    for (Holding stated : file) {
      Holding booked = held.remove(stated.symbol());
      rows.add(
          booked == null
              ? oneSided(stated.symbol(), HoldingFigures.of(stated), null)
              : compare(stated, booked));
    }
    held.forEach((symbol, booked) -> rows.add(oneSided(symbol, null, HoldingFigures.of(booked))));
    return rows;
  }

  private static HoldingDifference oneSided(
      String symbol, @Nullable HoldingFigures file, @Nullable HoldingFigures ledger) {
    return new HoldingDifference(symbol, file, ledger, List.of(HoldingAspect.SHARES));
  }

  private static HoldingDifference compare(Holding stated, Holding booked) {
    HoldingFigures file = HoldingFigures.of(stated);
    HoldingFigures ledger = HoldingFigures.of(booked);
    List<HoldingAspect> differs = new ArrayList<>();
    if (!agree(file.shares(), ledger.shares())) {
      differs.add(HoldingAspect.SHARES);
    }
    if (!costAgrees(file.costBasis(), ledger.costBasis())) {
      differs.add(HoldingAspect.COST);
    }
    if (file.lots() > 0 && !lotsAgree(sorted(stated), sorted(booked))) {
      differs.add(HoldingAspect.LOTS);
    }
    return new HoldingDifference(stated.symbol(), file, ledger, differs);
  }

  private static List<TaxLot> sorted(Holding holding) {
    return holding.lots().stream()
        .sorted(
            comparing(TaxLot::acquired, nullsFirst(naturalOrder()))
                .thenComparingDouble(TaxLot::shares)
                .thenComparing(TaxLot::costBasis, nullsFirst(naturalOrder())))
        .toList();
  }

  private static boolean lotsAgree(List<TaxLot> file, List<TaxLot> ledger) {
    return file.size() == ledger.size()
        && IntStream.range(0, file.size()).allMatch(i -> lotAgrees(file.get(i), ledger.get(i)));
  }

  private static boolean lotAgrees(TaxLot file, TaxLot ledger) {
    return Objects.equals(file.acquired(), ledger.acquired())
        && agree(file.shares(), ledger.shares())
        && costAgrees(file.costBasis(), ledger.costBasis());
  }

  /** A file that gives no cost does not contradict the ledger's, but see {@link #losesCost}. */
  private static boolean costAgrees(@Nullable Double file, @Nullable Double ledger) {
    return file == null || (ledger != null && agree(file, ledger));
  }

  private static boolean agree(double file, double ledger) {
    return Math.abs(file - ledger) <= ROUNDING;
  }

  boolean losesCost() {
    return file != null && ledger != null && file.costBasis() == null && ledger.costBasis() != null;
  }

  boolean losesLots() {
    return file != null && ledger != null && file.lots() == 0 && ledger.lots() > 0;
  }
}
