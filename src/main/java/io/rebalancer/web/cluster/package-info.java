/**
 * Reads of any investor on any instance: which instance holds the view of which book, and how one
 * asks another.
 */
@NullMarked
package io.rebalancer.web.cluster;

import org.jspecify.annotations.NullMarked;
