package io.rebalancer.model;

/** The algorithm that solves a problem. Both are exact. */
public enum SolverMethod {
  /** Branch and bound: the fast method, and the default. */
  AUTO,
  /** Andramonov and Corazza's two-stage cutting-plane method, for a handful of assets. */
  CUTTING_PLANE
}
