package io.rebalancer.model.limit;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Limits.PerYear;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.YearToDate;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The yearly budgets, in money: a row for each component of {@link PerYear}. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum YearlyLimit {
  FEES("fees", PerYear::fees, YearToDate::fees),
  TAXES("taxes", PerYear::taxes, YearToDate::taxes),
  TURNOVER("turnover", PerYear::turnover, YearToDate::turnover),
  REALISED_GAIN("realisedGain", PerYear::realisedGain, YearToDate::realisedGain);

  /** Unlike {@code values()}, this copies no array. */
  public static final List<YearlyLimit> ALL = List.of(values());

  /** The field of the limits that holds every row. */
  public static final String PARENT_FIELD = "perYear";

  private final String field;
  private final String path;
  private final Function<PerYear, @Nullable Double> getter;
  private final ToDoubleFunction<YearToDate> total;

  YearlyLimit(
      String field,
      Function<PerYear, @Nullable Double> getter,
      ToDoubleFunction<YearToDate> total) {
    this.field = field;
    this.path = LimitPaths.of(PARENT_FIELD + "." + field);
    this.getter = getter;
    this.total = total;
  }

  /** Builds the budgets from a value for each row, or null where there is no limit. */
  public static PerYear collect(Function<YearlyLimit, @Nullable Double> values) {
    return new PerYear(
        values.apply(FEES),
        values.apply(TAXES),
        values.apply(TURNOVER),
        values.apply(REALISED_GAIN));
  }

  /** The name of the JSON field and of the record component, such as {@code fees}. */
  public String field() {
    return field;
  }

  /** The path in a subscription, such as {@code limits.perYear.fees}. */
  public String path() {
    return path;
  }

  /** Returns null if the limit is not set. */
  public @Nullable Double get(PerYear budgets) {
    return getter.apply(budgets);
  }

  /** Returns a copy with another value in this row. */
  public PerYear with(PerYear budgets, @Nullable Double value) {
    return collect(row -> row == this ? value : row.get(budgets));
  }

  /** What the account has used so far this year. */
  public double used(Subscription subscription) {
    return total.applyAsDouble(requireNonNullElse(subscription.yearToDate(), YearToDate.ZERO));
  }

  /** What one solve may still use. It is never below 0, and is infinite if there is no limit. */
  public double left(Subscription subscription) {
    Double budget = get(subscription.limits().perYear());
    return budget == null ? Double.POSITIVE_INFINITY : Math.max(0, budget - used(subscription));
  }
}
