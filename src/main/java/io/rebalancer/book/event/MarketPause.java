package io.rebalancer.book.event;

import org.jspecify.annotations.Nullable;

/**
 * Stops a market's orders, or lets them go again. The newest timestamp wins.
 *
 * @param user who paused or resumed
 */
public record MarketPause(
    String marketId, boolean paused, String user, @Nullable String reason, long timestamp)
    implements Event {}
