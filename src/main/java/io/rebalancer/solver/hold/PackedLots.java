package io.rebalancer.solver.hold;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Market;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.limit.YearlyLimit;
import io.rebalancer.model.tax.ReliefOrder;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An account's tax lots and loss sales, at 24 bytes a lot. It is immutable, and holds nothing that
 * depends on the prices or on the date. Days are epoch days.
 */
final class PackedLots {
  /** It is before every day. */
  static final int UNDATED = Integer.MIN_VALUE;

  /** Without one, only the mean basis counts, and no lot is kept. */
  final @Nullable GainsTax gainsTax;

  /** The money left of the yearly budget for gains, infinite for no budget. */
  final double gainsLeft;

  /** By entry of {@link PackedAccount#assets}, and one more: where its lots start, oldest first. */
  final int[] starts;

  final double[] shares;

  /** NaN for one that follows the price. */
  final double[] basis;

  final int[] acquired;
  final int[] heldSince;

  /**
   * By entry of the assets: the fraction of its shares whose basis follows the price. Null unless
   * that is some but not all of a holding.
   */
  final double @Nullable [] unknownShare;

  /** The most that a holding would have cost at its highest basis. */
  final double largestCost;

  /** The assets that were sold at a loss, and the day of each one's last such sale. */
  final int[] lossAssets;

  final int[] lossDays;

  private final int newestDay;

  private PackedLots(Problem problem, int[] assets) {
    Subscription terms = problem.subscription();
    gainsTax = terms.gainsTax();
    gainsLeft = YearlyLimit.REALISED_GAIN.left(terms);
    List<Holding> holdings = Arrays.stream(assets).mapToObj(problem::holding).toList();
    starts = new int[assets.length + 1];
    for (int k = 0; k < assets.length; k++) {
      starts[k + 1] = starts[k] + (gainsTax == null ? 0 : holdings.get(k).lots().size());
    }
    int count = starts[assets.length];
    shares = new double[count];
    basis = new double[count];
    acquired = new int[count];
    heldSince = new int[count];
    double largest = 0;
    for (int k = 0; k < assets.length && gainsTax != null; k++) {
      largest = Math.max(largest, holdings.get(k).shares() * pack(holdings.get(k), starts[k]));
    }
    largestCost = largest;
    double[] unknown = holdings.stream().mapToDouble(PackedLots::unknownShare).toArray();
    unknownShare = Arrays.stream(unknown).anyMatch(part -> part > 0 && part < 1) ? unknown : null;

    Market market = problem.market();
    Map<String, LocalDate> sales = lossSales(terms);
    lossAssets = sales.keySet().stream().mapToInt(market::indexOf).filter(i -> i >= 0).toArray();
    lossDays =
        Arrays.stream(lossAssets).map(i -> day(sales.get(market.asset(i).symbol()))).toArray();
    newestDay = newestDay(terms);
  }

  /** Null for an account with no gains tax, no tax lot and no loss sale. */
  static @Nullable PackedLots of(Problem problem, int[] assets) {
    Subscription terms = problem.subscription();
    boolean needed = terms.gainsTax() != null || !lossSales(terms).isEmpty();
    for (Holding holding : requireNonNull(terms.account()).holdings()) {
      needed |= !holding.taxLots().isEmpty();
    }
    return needed ? new PackedLots(problem, assets) : null;
  }

  /** Returns the highest basis that is known, or 0. */
  private double pack(Holding holding, int start) {
    List<TaxLot> lots = holding.lots();
    double stated = requireNonNullElse(holding.costBasis(), Double.NaN);
    double highest = 0;
    int at = start;
    for (int j : ReliefOrder.oldestFirst(lots)) {
      TaxLot lot = lots.get(j);
      shares[at] = lot.shares();
      basis[at] = requireNonNullElse(lot.costBasis(), stated);
      acquired[at] = day(lot.acquired());
      heldSince[at] = day(lot.heldSince());
      highest = basis[at] > highest ? basis[at] : highest;
      at++;
    }
    return highest;
  }

  /** The fraction of the holding's shares whose basis follows the price. */
  static double unknownShare(Holding holding) {
    if (holding.costBasis() != null) {
      return 0;
    }
    double unknown = 0;
    double all = 0;
    for (TaxLot lot : holding.taxLots()) {
      unknown += lot.costBasis() == null ? lot.shares() : 0;
      all += lot.shares();
    }
    return all > 0 ? unknown / all : 1;
  }

  private static Map<String, LocalDate> lossSales(Subscription terms) {
    return requireNonNullElse(terms.lossSales(), Map.of());
  }

  /** Unlisted symbols count too, as they do in {@link Subscription#requireDatedBy}. */
  private static int newestDay(Subscription terms) {
    int newest = UNDATED;
    for (Holding holding : requireNonNull(terms.account()).holdings()) {
      for (TaxLot lot : holding.taxLots()) {
        newest = Math.max(newest, Math.max(day(lot.acquired()), day(lot.heldSince())));
      }
    }
    for (LocalDate date : lossSales(terms).values()) {
      newest = Math.max(newest, day(date));
    }
    return newest;
  }

  static int day(@Nullable LocalDate date) {
    return date == null ? UNDATED : Math.toIntExact(date.toEpochDay());
  }

  /** Returns false for a date that a problem of this account would refuse. */
  boolean admits(@Nullable LocalDate date) {
    return date == null ? gainsTax == null : day(date) >= newestDay;
  }

  /** The day from which the lot's term counts. */
  int termStart(int lot) {
    return heldSince[lot] != UNDATED ? heldSince[lot] : acquired[lot];
  }

  static @Nullable LocalDate date(int day) {
    return day == UNDATED ? null : LocalDate.ofEpochDay(day);
  }
}
