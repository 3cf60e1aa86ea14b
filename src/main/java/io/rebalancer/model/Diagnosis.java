package io.rebalancer.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why there is nothing to trade, in plain words, and for an infeasible problem what would help. */
public record Diagnosis(String message, List<Remedy> remedies) {
  /**
   * One change that alone makes the problem feasible.
   *
   * @param parameter a path in the subscription, such as {@code limits.maxWeight}
   * @param value null means "remove it"
   */
  public record Remedy(String parameter, @Nullable Double value) {}

  public Diagnosis {
    remedies = List.copyOf(remedies);
  }

  public Diagnosis(String message) {
    this(message, List.of());
  }
}
