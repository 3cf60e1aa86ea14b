package io.rebalancer.model.tax;

import io.rebalancer.model.Relief;
import io.rebalancer.model.TaxLot;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sorts the indices of a holding's tax lots. */
public final class ReliefOrder {
  private ReliefOrder() {}

  /** Undated lots come first, and lots of one date keep their order. */
  public static int[] oldestFirst(List<TaxLot> lots) {
    return sorted(
        IntStream.range(0, lots.size()).toArray(),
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
    int last = oldestFirst.length - 1;
    return switch (relief) {
      case FIFO, AVERAGE -> oldestFirst.clone();
      case LIFO -> IntStream.rangeClosed(0, last).map(k -> oldestFirst[last - k]).toArray();
      case HIFO -> sorted(oldestFirst, j -> -basis.applyAsDouble(j));
      case LEAST_TAX -> sorted(oldestFirst, taxPerShare);
    };
  }

  private static int[] sorted(int[] indices, IntToDoubleFunction key) {
    Integer[] order = new Integer[indices.length];
    Arrays.setAll(order, k -> indices[k]);
    Arrays.sort(order, Comparator.comparingDouble(key::applyAsDouble));
    int[] result = new int[order.length];
    Arrays.setAll(result, k -> order[k]);
    return result;
  }
}
