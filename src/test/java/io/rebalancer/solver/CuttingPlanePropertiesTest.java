package io.rebalancer.solver;

import io.rebalancer.model.SolverMethod;

class CuttingPlanePropertiesTest extends MethodProperties {
  CuttingPlanePropertiesTest() {
    super(SolverMethod.CUTTING_PLANE, 1000);
  }
}
