/**
 * Studies of what whole lots and charges cost one account, compared with the classical answer: the
 * mean-variance optimum with every asset divisible.
 */
@NullMarked
package io.rebalancer.history.study;

import org.jspecify.annotations.NullMarked;
