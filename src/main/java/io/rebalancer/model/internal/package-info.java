/** Internal: what the model shares with the other packages, but not with users of the library. */
@NullMarked
package io.rebalancer.model.internal;

import org.jspecify.annotations.NullMarked;
