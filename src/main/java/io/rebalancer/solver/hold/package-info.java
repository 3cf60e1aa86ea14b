/**
 * Internal: a proof that holding is best, which is checked again at each new set of prices.
 *
 * <p>A proof is a tree of branches with a dual point at each leaf. Nothing in it is trusted: any
 * tree covers all trades, and any dual point gives a valid bound, which {@link
 * io.rebalancer.solver.hold.LeafBound} computes afresh from the account and the prices. So a stale
 * proof can only fail.
 */
@NullMarked
package io.rebalancer.solver.hold;

import org.jspecify.annotations.NullMarked;
