/** The versioned binary form of what the service stores, which every later release must read. */
@NullMarked
package io.rebalancer.store;

import org.jspecify.annotations.NullMarked;
