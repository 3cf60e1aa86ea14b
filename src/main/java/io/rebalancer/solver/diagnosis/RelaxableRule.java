package io.rebalancer.solver.diagnosis;

import io.rebalancer.model.Subscription;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One of the terms that an investor chose.
 *
 * @param parameter its path in the subscription
 * @param words what it asks for, as a noun phrase
 * @param lift gives the same terms without it
 * @param lever null for a list, which a remedy can only remove
 */
record RelaxableRule(
    String parameter,
    String words,
    UnaryOperator<Subscription> lift,
    @Nullable RemedyParameter lever) {}
