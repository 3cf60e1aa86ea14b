/** What whole lots and charges cost one account, against the classical answer. */
@NullMarked
package io.rebalancer.history.study;

import org.jspecify.annotations.NullMarked;
