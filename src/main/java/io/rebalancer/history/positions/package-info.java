/** Reads brokers' exports of positions and tax lots as accounts. Start at {@link PositionFiles}. */
@NullMarked
package io.rebalancer.history.positions;

import org.jspecify.annotations.NullMarked;
