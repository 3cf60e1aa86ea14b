/** The validated inputs of a book. */
@NullMarked
package io.rebalancer.book.event;

import org.jspecify.annotations.NullMarked;
