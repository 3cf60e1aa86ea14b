package io.rebalancer.model.tax;

import io.rebalancer.model.Relief;
import io.rebalancer.model.TaxLot;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Sorts the indices of a holding's tax lots. */
public final class ReliefOrder {
  /** Up to this many lots, an insertion sort is quicker than boxing the indices. */
  private static final int FEW_LOTS = 24;

  private ReliefOrder() {}

  static int[] indices(int count) {
    int[] indices = new int[count];
    Arrays.setAll(indices, j -> j);
    return indices;
  }

  /** Undated lots come first, and lots of one date keep their order. */
  public static int[] oldestFirst(List<TaxLot> lots) {
    return sorted(
        indices(lots.size()),
        j -> {
          LocalDate acquired = lots.get(j).acquired();
          return acquired == null ? Double.NEGATIVE_INFINITY : (double) acquired.toEpochDay();
        });
  }

  /** The order of sale, given the lots from the oldest, and each lot's basis and tax a share. */
  public static int[] ofSale(
      Relief relief,
      int[] oldestFirst,
      IntToDoubleFunction basis,
      IntToDoubleFunction taxPerShare) {

    return switch (relief) {
      case FIFO, AVERAGE -> oldestFirst.clone();
      case LIFO -> reversed(oldestFirst);
      case HIFO -> sorted(oldestFirst, j -> -basis.applyAsDouble(j));
      case LEAST_TAX -> sorted(oldestFirst, taxPerShare);
    };
  }

  private static int[] reversed(int[] indices) {
    int[] result = new int[indices.length];
    Arrays.setAll(result, k -> indices[indices.length - 1 - k]);
    return result;
  }

  private static int[] insertionSorted(int[] indices, IntToDoubleFunction key) {
    int[] result = new int[indices.length];
    double[] keys = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      double value = key.applyAsDouble(indices[k]);
      int place = k;
      for (; place > 0 && keys[place - 1] > value; place--) {
        keys[place] = keys[place - 1];
        result[place] = result[place - 1];
      }
      keys[place] = value;
      result[place] = indices[k];
    }
    return result;
  }

  /** A stable sort. */
  private static int[] sorted(int[] indices, IntToDoubleFunction key) {
    if (indices.length <= FEW_LOTS) {
      return insertionSorted(indices, key);
    }
    Integer[] order = new Integer[indices.length];
    Arrays.setAll(order, k -> indices[k]);
    Arrays.sort(order, Comparator.comparingDouble(key::applyAsDouble));
    int[] result = new int[order.length];
    Arrays.setAll(result, k -> order[k]);
    return result;
  }
}
