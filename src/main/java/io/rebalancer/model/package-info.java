/** The contract as immutable values that are valid once built. Part of the Java API. */
@NullMarked
package io.rebalancer.model;

import org.jspecify.annotations.NullMarked;
