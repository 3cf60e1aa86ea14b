/**
 * Internal: the table of limits, with a row for each component of {@link
 * io.rebalancer.model.Limits}. It drives JSON reading and writing, and diagnosis.
 *
 * <p>There is an enum for each shape of value: {@link NumericLimit}, {@link BandLimit}, {@link
 * SymbolListLimit}, {@link SideLimit} and {@link YearlyLimit}. Fields are written in that order.
 * {@link AppliedLimits} gives the values that hold in one solve, and {@link Budget} what it may
 * spend.
 *
 * <p>{@code RuleCheck} and the two solver formulations check each other, so each states the limits
 * on its own. The formulations share only the values of {@code AppliedLimits}.
 *
 * <p>To add a limit, add its component to {@code Limits}. {@code LimitTableTest}, {@code
 * EveryFieldTest} and {@code EveryLimitTest} then name each place that still lacks it. No test
 * catches one omission: if the limit depends on the budget, as {@code maxCash} does, check that the
 * {@code relaxation} methods of {@code CapRule} and {@code CashRemedy} loosen it enough, or a
 * remedy may be missed.
 */
@NullMarked
package io.rebalancer.model.limit;

import org.jspecify.annotations.NullMarked;
