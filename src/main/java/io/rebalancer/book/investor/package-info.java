/** Which terms and which account are in force for each investor. */
@NullMarked
package io.rebalancer.book.investor;

import org.jspecify.annotations.NullMarked;
