/** What a book stores, and the port that it stores it through. */
@NullMarked
package io.rebalancer.book.state;

import org.jspecify.annotations.NullMarked;
