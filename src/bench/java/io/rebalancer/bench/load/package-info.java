/** The loads under which the whole service is measured. */
@NullMarked
package io.rebalancer.bench.load;

import org.jspecify.annotations.NullMarked;
