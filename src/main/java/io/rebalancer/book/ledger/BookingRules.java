package io.rebalancer.book.ledger;

import io.rebalancer.book.event.StockSplit;
import io.rebalancer.model.GainsTax;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a booking needs to know besides the account and the activity.
 *
 * @param splits gives a symbol's splits, oldest first
 * @param gainsTaxAt gives the investor's terms for gains at a time, or null if there were none
 */
public record BookingRules(
    Function<String, List<StockSplit>> splits, LongFunction<@Nullable GainsTax> gainsTaxAt) {}
