/** An invented market, a few investors and their broker, as clients of the real service. */
@NullMarked
package io.rebalancer.demo;

import org.jspecify.annotations.NullMarked;
