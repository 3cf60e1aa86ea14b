package io.rebalancer.web.view;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;
import static java.util.Comparator.reverseOrder;

import java.util.Comparator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Orders of a table's rows, in which absent values come last in either direction. */
public final class Columns {
  private Columns() {}

  public static <R, T extends Comparable<T>> Comparator<R> by(
      Function<R, @Nullable T> key, boolean descending) {
    Comparator<T> direction = descending ? reverseOrder() : naturalOrder();
    return comparing(key, nullsLast(direction));
  }

  /** An absent figure is NaN, which sorts last even when it is negated. */
  public static <R> Comparator<R> byFigure(ToDoubleFunction<R> figure, boolean descending) {
    return Comparator.comparingDouble(row -> (descending ? -1 : 1) * figure.applyAsDouble(row));
  }
}
