/** Models and their blends. It is not part of the supported API. */
@NullMarked
package io.rebalancer.model.catalog;

import org.jspecify.annotations.NullMarked;
