/**
 * Turns events into allocations, with no Kafka and no framework. {@link io.rebalancer.book.Book} is
 * the entry point.
 *
 * <p>The sub-packages are layers, and each imports only those before it: {@code event}, {@code
 * state}, {@code market}, {@code ledger}, {@code investor}, {@code decision}, {@code schedule}.
 */
@NullMarked
package io.rebalancer.book;

import org.jspecify.annotations.NullMarked;
