package io.rebalancer.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Explains why an allocation has no target. For an infeasible problem it also lists remedies. */
public record Diagnosis(String message, List<Remedy> remedies) {
  /**
   * A single change that makes the problem feasible.
   *
   * @param parameter a path in the subscription, such as {@code limits.maxWeight}
   * @param value the new value, or null to remove the parameter
   */
  public record Remedy(String parameter, @Nullable Double value) {}

  public Diagnosis {
    remedies = List.copyOf(remedies);
  }

  public Diagnosis(String message) {
    this(message, List.of());
  }
}
