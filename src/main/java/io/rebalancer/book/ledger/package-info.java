/** Cash and shares, from an opening balance and a journal of activity. */
@NullMarked
package io.rebalancer.book.ledger;

import org.jspecify.annotations.NullMarked;
