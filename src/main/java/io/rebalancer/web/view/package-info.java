/**
 * What this instance reads back from the topics: every market, and the investors of the books that
 * it holds.
 */
@NullMarked
package io.rebalancer.web.view;

import org.jspecify.annotations.NullMarked;
