/** Every account of this instance's view at current prices, and which of them need a person. */
@NullMarked
package io.rebalancer.web.desk;

import org.jspecify.annotations.NullMarked;
