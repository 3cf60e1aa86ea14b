/** The one reader of price files, which takes them as people have them. */
@NullMarked
package io.rebalancer.history.prices;

import org.jspecify.annotations.NullMarked;
