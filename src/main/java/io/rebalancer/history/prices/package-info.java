/** Reads price files for all commands, detecting their layout, encoding and formats. */
@NullMarked
package io.rebalancer.history.prices;

import org.jspecify.annotations.NullMarked;
