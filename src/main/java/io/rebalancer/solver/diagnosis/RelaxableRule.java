package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Subscription;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One of the terms that an investor chose.
 *
 * @param parameter its path in the subscription
 * @param description what it asks for, as a noun phrase
 * @param relax gives the same terms without it
 * @param remedyParameter null for a list, which a remedy can only remove
 */
record RelaxableRule(
    String parameter,
    String description,
    UnaryOperator<Subscription> relax,
    @Nullable RemedyParameter remedyParameter) {}
