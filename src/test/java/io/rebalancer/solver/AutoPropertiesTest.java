package io.rebalancer.solver;

import io.rebalancer.model.SolverMethod;

class AutoPropertiesTest extends MethodProperties {
  AutoPropertiesTest() {
    super(SolverMethod.AUTO, 1000);
  }
}
