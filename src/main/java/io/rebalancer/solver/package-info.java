/** Turns a problem into an allocation. Part of the Java API; its sub-packages are not. */
@NullMarked
package io.rebalancer.solver;

import org.jspecify.annotations.NullMarked;
