package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Subscription;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A rule that the investor chose, and that a diagnosis may therefore relax.
 *
 * @param parameter its path in the subscription
 * @param description what it requires, as a noun phrase such as "at most 5 positions"
 * @param relax returns a subscription without this rule
 * @param remedyParameter null for a list of symbols or a side, which a remedy can only remove
 */
record RelaxableRule(
    String parameter,
    String description,
    UnaryOperator<Subscription> relax,
    @Nullable RemedyParameter remedyParameter) {}
