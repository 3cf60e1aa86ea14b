package io.rebalancer.record;

/** Knows whether this instance is the service's only one. */
public interface InstanceCensus {
  boolean hasOtherInstances();
}
