package io.rebalancer.book.ledger;

import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * The numbers of a journal's entries, which give their keys in the store. They are nearly
 * consecutive, so they are kept as ranges.
 */
public final class JournalNumbers {
  private static final long[] NONE = {};

  /** The first and the last number of each range, in ascending order. */
  private long[] bounds = NONE;

  private int size;

  /** Adds a number that is not yet present, in any order. */
  public void add(long number) {
    int next = bounds.length;
    while (next > 0 && bounds[next - 2] > number) {
      next -= 2;
    }
    boolean extendsPrevious = next > 0 && bounds[next - 1] == number - 1;
    boolean extendsNext = next < bounds.length && bounds[next] == number + 1;
    if (extendsPrevious && extendsNext) {
      long[] joined = Arrays.copyOf(bounds, bounds.length - 2);
      System.arraycopy(bounds, next + 1, joined, next - 1, bounds.length - next - 1);
      bounds = joined;
    } else if (extendsPrevious) {
      bounds[next - 1] = number;
    } else if (extendsNext) {
      bounds[next] = number;
    } else {
      long[] wider = Arrays.copyOf(bounds, bounds.length + 2);
      System.arraycopy(bounds, next, wider, next + 2, bounds.length - next);
      wider[next] = number;
      wider[next + 1] = number;
      bounds = wider;
    }
    size++;
  }

  public int size() {
    return size;
  }

  public void forEach(LongConsumer action) {
    for (int i = 0; i < bounds.length; i += 2) {
      for (long number = bounds[i]; number <= bounds[i + 1]; number++) {
        action.accept(number);
      }
    }
  }
}
