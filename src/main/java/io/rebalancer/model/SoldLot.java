package io.rebalancer.model;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * What a sale takes from one tax lot.
 *
 * @param id null if the lot has none
 * @param acquired null if unknown
 * @param gain negative for a loss, and without the disallowed part
 * @param disallowedLoss the loss that a wash sale takes away; 0 or more
 */
public record SoldLot(
    @Nullable String id,
    @Nullable LocalDate acquired,
    double shares,
    double gain,
    Term term,
    double disallowedLoss) {}
