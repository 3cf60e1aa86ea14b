package io.rebalancer.solver.formulation;

/** The few loops over primitive arrays that the searches share. */
public final class Vectors {
  private Vectors() {}

  /** Adds {@code factor} times the first {@code length} entries of {@code source}. */
  public static void add(double[] target, double factor, double[] source, int length) {
    for (int i = 0; i < length; i++) {
      target[i] += factor * source[i];
    }
  }

  public static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    for (int i = 0; i < indices.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }

  public static void copy(double[] source, double[] target) {
    System.arraycopy(source, 0, target, 0, target.length);
  }

  /**
   * Avoids {@link Math#min} and {@link Math#max}, whose handling of NaN and -0 slows a hot loop.
   */
  public static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }
}
