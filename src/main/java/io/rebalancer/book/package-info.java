/** What each event changes, who is due, and what to publish. */
@NullMarked
package io.rebalancer.book;

import org.jspecify.annotations.NullMarked;
