package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Subscription;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A rule of the subscription, which a diagnosis may relax.
 *
 * @param parameter its path in the subscription
 * @param description what it requires, as a noun phrase such as "at most 5 positions"
 * @param relax returns a subscription without this rule
 * @param remedyParameter null for a list of symbols or a side, which a remedy can only remove, and
 *     for the wash-sale guard
 */
record RelaxableRule(
    String parameter,
    String description,
    UnaryOperator<Subscription> relax,
    @Nullable RemedyParameter remedyParameter) {}
