/**
 * Markets, subscriptions, problems and allocations, as immutable values that are validated when
 * built. Part of the supported Java API.
 */
@NullMarked
package io.rebalancer.model;

import org.jspecify.annotations.NullMarked;
