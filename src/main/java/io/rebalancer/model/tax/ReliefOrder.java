package io.rebalancer.model.tax;

import io.rebalancer.model.Relief;
import io.rebalancer.model.TaxLot;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** Sorts the indices of a holding's tax lots. */
public final class ReliefOrder {
  /** Up to this many lots, an insertion sort is quicker than boxing the indices. */
  private static final int FEW_LOTS = 24;

  private ReliefOrder() {}

  /** Undated lots come first, and lots of one date keep their order. */
  public static int[] oldestFirst(List<TaxLot> lots) {
    return sorted(
        lots.size(),
        j -> {
          LocalDate acquired = lots.get(j).acquired();
          return acquired == null ? Double.NEGATIVE_INFINITY : (double) acquired.toEpochDay();
        });
  }

  /**
   * The order of sale of lots that are listed oldest first, given each one's basis and tax a share.
   */
  static int[] ofSale(Relief relief, double[] basis, double[] taxPerShare) {
    int count = basis.length;
    return switch (relief) {
      case FIFO, AVERAGE -> indices(count, k -> k);
      case LIFO -> indices(count, k -> count - 1 - k);
      case HIFO -> sorted(count, j -> -basis[j]);
      case LEAST_TAX -> sorted(count, j -> taxPerShare[j]);
    };
  }

  private static int[] indices(int count, IntUnaryOperator index) {
    int[] indices = new int[count];
    Arrays.setAll(indices, index);
    return indices;
  }

  /** A stable sort of the indices below {@code count}. */
  private static int[] sorted(int count, IntToDoubleFunction key) {
    if (count <= FEW_LOTS) {
      return insertionSorted(count, key);
    }
    Integer[] order = new Integer[count];
    Arrays.setAll(order, k -> k);
    Arrays.sort(order, Comparator.comparingDouble(key::applyAsDouble));
    return indices(count, k -> order[k]);
  }

  private static int[] insertionSorted(int count, IntToDoubleFunction key) {
    int[] result = new int[count];
    double[] keys = new double[count];
    for (int k = 0; k < count; k++) {
      double value = key.applyAsDouble(k);
      int place = k;
      for (; place > 0 && keys[place - 1] > value; place--) {
        keys[place] = keys[place - 1];
        result[place] = result[place - 1];
      }
      keys[place] = value;
      result[place] = k;
    }
    return result;
  }
}
