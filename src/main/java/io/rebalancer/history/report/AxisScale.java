package io.rebalancer.history.report;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Maps an axis's values to pixels, and places ticks at round values. */
final class AxisScale {

  private static final int TICKS = 6;

  private final Chart.Axis axis;
  private final double low;
  private final double high;
  private final double start;
  private final double end;
  private final Map<Double, String> ticks = new TreeMap<>();

  AxisScale(Chart.Axis axis, DoubleStream values, double start, double end) {
    this.axis = axis;
    this.start = start;
    this.end = end;
    double[] all = values.toArray();
    double min = StatUtils.min(all);
    double max = StatUtils.max(all);
    if (axis.logarithmic()) {
      low = min / 1.15;
      high = max * 1.15;
      Arrays.stream(all).forEach(value -> ticks.put(value, axis.unit().show(value)));
    } else if (axis.unit() == Unit.DAY) {
      low = min;
      high = Math.max(max, min + 1);
      calendarTicks();
    } else {
      double span = max - min > 1e-9 ? max - min : Math.max(0.01, Math.abs(max) / 10);
      BigDecimal step = roundStep(span / TICKS);
      long first = (long) Math.floor(min / step.doubleValue() + 1e-6);
      long last = Math.max(first + 1, (long) Math.ceil(max / step.doubleValue() - 1e-6));
      low = first * step.doubleValue();
      high = last * step.doubleValue();
      for (long i = first; i <= last; i++) {
        BigDecimal tick = step.multiply(BigDecimal.valueOf(i));
        ticks.put(
            tick.doubleValue(),
            axis.unit() == Unit.PERCENT
                ? tick.movePointRight(2).stripTrailingZeros().toPlainString() + "%"
                : axis.unit().show(tick));
      }
    }
  }

  double pixel(double value) {
    double share =
        axis.logarithmic()
            ? Math.log(value / low) / Math.log(high / low)
            : (value - low) / (high - low);
    return start + share * (end - start);
  }

  Map<Double, String> ticks() {
    return ticks;
  }

  /** Rounds up to 1, 2 or 5 times a power of ten. */
  private static BigDecimal roundStep(double min) {
    BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen((int) Math.floor(Math.log10(min)));
    return Stream.of(1, 2, 5, 10)
        .map(m -> power.multiply(BigDecimal.valueOf(m)))
        .filter(step -> step.doubleValue() >= min)
        .findFirst()
        .orElse(power.scaleByPowerOfTen(1));
  }

  private void calendarTicks() {
    double wanted = (high - low) / 30 / (TICKS + 2);
    int months =
        IntStream.of(1, 3, 6, 12, 24, 60).filter(step -> step >= wanted).findFirst().orElse(120);
    LocalDate first = LocalDate.ofEpochDay((long) low);
    for (LocalDate day = LocalDate.of(first.getYear() / 10 * 10, 1, 1);
        day.toEpochDay() <= high;
        day = day.plusMonths(months)) {
      if (!day.isBefore(first)) {
        ticks.put((double) day.toEpochDay(), day.toString().substring(0, months < 12 ? 7 : 4));
      }
    }
    if (ticks.size() < 2) {
      ticks.clear();
      DoubleStream.of(low, high).forEach(day -> ticks.put(day, Unit.DAY.show(day)));
    }
  }
}
