package io.rebalancer.history.report;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** A line chart. */
public record Chart(String title, Axis x, Axis y, List<Series> series) {

  /** What an axis measures. */
  public record Axis(String label, Unit unit, boolean logarithmic) {
    public Axis(String label, Unit unit) {
      this(label, unit, false);
    }
  }

  /** One point. A series leaves out any that is not finite. */
  public record DataPoint(double x, double y) {}

  /** A named line. If it has few points, each is drawn as a dot. */
  public record Series(String name, List<DataPoint> points) {
    public Series {
      points = points.stream().filter(point -> Double.isFinite(point.x() + point.y())).toList();
    }

    public static <T> Series of(
        String name, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
      return new Series(
          name,
          items.stream()
              .map(item -> new DataPoint(x.applyAsDouble(item), y.applyAsDouble(item)))
              .toList());
    }
  }
}
