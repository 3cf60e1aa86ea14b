package io.rebalancer.bench.load;

import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Finds whole shares near the least of (w − b)'Σ(w − b) − t'w, where w are the weights, b a
 * benchmark and t a tilt towards return. It is a local search that ignores fees and proves nothing.
 * It takes a small part of a solve's time, so a million accounts can start near their optimum.
 */
final class HoldingsSearch {
  private static final int MOST_MOVES = 400;
  private static final double SETTLED_SLOPE = 1e-4;

  private final double[][] covariance;
  private final double[] maxWeights;
  private final double[] weights;

  /** The gradient of the loss at the weights. */
  private final double[] slopes;

  private double spare;

  /** {@code budget} is the most that the weights may add up to. */
  HoldingsSearch(
      double[][] covariance,
      double[] benchmark,
      double[] tilt,
      double[] maxWeights,
      double budget) {
    this.covariance = covariance;
    this.maxWeights = maxWeights;
    weights = benchmark.clone();
    slopes = Arrays.stream(tilt).map(each -> -each).toArray();
    double total = Arrays.stream(benchmark).sum();
    spare = budget - total;
    double scale = total > budget ? budget / total : 1;
    for (int i = 0; i < weights.length; i++) {
      add(i, Math.min(scale * benchmark[i], maxWeights[i]) - weights[i]);
    }
  }

  /** The number of shares of each asset, given the weight of one share of each. */
  double[] shares(double[] shareWeights) {
    repeat(this::shiftWeight);
    for (int i = 0; i < weights.length; i++) {
      add(i, Math.floor(weights[i] / shareWeights[i]) * shareWeights[i] - weights[i]);
    }
    repeat(() -> moveShares(shareWeights));
    double[] shares = new double[weights.length];
    Arrays.setAll(shares, i -> Math.rint(weights[i] / shareWeights[i]));
    return shares;
  }

  private static void repeat(BooleanSupplier improve) {
    int moves = 0;
    while (moves < MOST_MOVES && improve.getAsBoolean()) {
      moves++;
    }
  }

  /** Moves weight from the steepest slope to the lowest, where -1 is cash, whose slope is 0. */
  private boolean shiftWeight() {
    int from = -1;
    int to = -1;
    double highest = spare > 1e-12 ? 0 : Double.NEGATIVE_INFINITY;
    double lowest = 0;
    for (int i = 0; i < weights.length; i++) {
      if (slopes[i] > highest && weights[i] > 1e-12) {
        highest = slopes[i];
        from = i;
      }
      if (slopes[i] < lowest && weights[i] < maxWeights[i] - 1e-12) {
        lowest = slopes[i];
        to = i;
      }
    }
    if (highest - lowest < SETTLED_SLOPE) {
      return false;
    }
    double curvature = risk(from, from) + risk(to, to) - 2 * risk(from, to);
    double amount =
        Math.min((highest - lowest) / (2 * curvature), from < 0 ? spare : weights[from]);
    if (to >= 0) {
      amount = Math.min(amount, maxWeights[to] - weights[to]);
      add(to, amount);
    }
    if (from >= 0) {
      add(from, -amount);
    }
    return true;
  }

  /** Makes the best purchase or sale of one share, alone or against shares of a cheaper asset. */
  private boolean moveShares(double[] shareWeights) {
    double best = -1e-8;
    int first = -1;
    int second = -1;
    double firstStep = 0;
    double secondStep = 0;
    for (int i = 0; i < weights.length; i++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double step = sign * shareWeights[i];
        if (!allows(i, step)) {
          continue;
        }
        double alone = step * (slopes[i] + step * covariance[i][i]);
        for (int j = 0; j < weights.length; j++) {
          double against = j == i ? 0 : -Math.rint(step / shareWeights[j]) * shareWeights[j];
          double change =
              alone
                  + against
                      * (slopes[j] + against * covariance[j][j] + 2 * step * covariance[i][j]);
          if (change < best && step + against <= spare && allows(j, against)) {
            best = change;
            first = i;
            second = j;
            firstStep = step;
            secondStep = against;
          }
        }
      }
    }
    if (first >= 0) {
      add(first, firstStep);
      add(second, secondStep);
    }
    return first >= 0;
  }

  private boolean allows(int asset, double step) {
    return weights[asset] + step > -1e-12 && weights[asset] + step <= maxWeights[asset];
  }

  private double risk(int one, int other) {
    return one < 0 || other < 0 ? 0 : covariance[one][other];
  }

  private void add(int asset, double weight) {
    weights[asset] += weight;
    spare -= weight;
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] += 2 * weight * covariance[asset][i];
    }
  }
}
