package io.rebalancer.model;

/** The way a problem is solved. Both are exact. */
public enum SolverMethod {
  /** The fast one. */
  AUTO,
  /** Andramonov and Corazza's two stages, for a handful of assets. */
  CUTTING_PLANE
}
