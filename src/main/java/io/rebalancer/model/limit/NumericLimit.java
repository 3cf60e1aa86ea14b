package io.rebalancer.model.limit;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Problem;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The limits whose value is one number. Stored JSON has them in this order, so keep it. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum NumericLimit {
  MAX_WEIGHT(
      "maxWeight",
      LimitSense.MAXIMUM,
      LimitUnit.FRACTION,
      "positions of %s each",
      problem -> 1,
      Limits::maxWeight,
      Limits.Builder::maxWeight),
  MIN_WEIGHT(
      "minWeight",
      LimitSense.MINIMUM,
      LimitUnit.FRACTION,
      "positions of %s each",
      problem -> 0,
      Limits::minWeight,
      Limits.Builder::minWeight),
  MAX_POSITIONS(
      "maxPositions",
      LimitSense.MAXIMUM,
      LimitUnit.POSITIONS,
      "%s",
      Problem::size,
      Limits::maxPositions,
      (builder, count) -> builder.maxPositions((int) count)),
  MAX_CASH(
      "maxCash",
      LimitSense.MAXIMUM,
      LimitUnit.FRACTION,
      "%s left in cash",
      problem -> 1,
      Limits::maxCash,
      Limits.Builder::maxCash),
  MAX_TURNOVER(
      "maxTurnover",
      LimitSense.MAXIMUM,
      LimitUnit.FRACTION,
      "trades worth %s of capital in all",
      NumericLimit::largestTurnover,
      Limits::maxTurnover,
      Limits.Builder::maxTurnover),
  MIN_TRADE_VALUE(
      "minTradeValue",
      LimitSense.MINIMUM,
      LimitUnit.MONEY,
      "trades of %s each",
      problem -> 0,
      Limits::minTradeValue,
      Limits.Builder::minTradeValue),
  MIN_CASH(
      "minCash",
      LimitSense.MINIMUM,
      LimitUnit.FRACTION,
      "%s left in cash",
      problem -> 0,
      Limits::minCash,
      Limits.Builder::minCash);

  /** Unlike {@code values()}, this copies no array. */
  public static final List<NumericLimit> ALL = List.of(values());

  /** Whether a limit is a lower or an upper bound. */
  public enum LimitSense {
    MINIMUM,
    MAXIMUM
  }

  /** What a limit's number measures. */
  public enum LimitUnit {
    /** A fraction of capital. */
    FRACTION,
    MONEY,
    /** A whole number of positions. */
    POSITIONS
  }

  private final String field;
  private final String path;
  private final LimitSense sense;
  private final LimitUnit unit;
  private final String phrase;
  private final ToDoubleFunction<Problem> loosest;
  private final Function<Limits, @Nullable Number> getter;
  private final ObjDoubleConsumer<Limits.Builder> setter;

  NumericLimit(
      String field,
      LimitSense sense,
      LimitUnit unit,
      String phrase,
      ToDoubleFunction<Problem> loosest,
      Function<Limits, @Nullable Number> getter,
      ObjDoubleConsumer<Limits.Builder> setter) {
    this.field = field;
    this.path = LimitPaths.of(field);
    this.sense = sense;
    this.unit = unit;
    this.phrase = phrase;
    this.loosest = loosest;
    this.getter = getter;
    this.setter = setter;
  }

  /** The name of the JSON field and of the record component, such as {@code maxWeight}. */
  public String field() {
    return field;
  }

  /** The path in a subscription, such as {@code limits.maxWeight}. */
  public String path() {
    return path;
  }

  public LimitSense sense() {
    return sense;
  }

  public LimitUnit unit() {
    return unit;
  }

  /** What the limit requires: "at most 40%" gives "positions of at most 40% each". */
  public String describe(String bound) {
    return phrase.formatted(bound);
  }

  /** A value at which the limit rules out no allocation. The problem's capital must be above 0. */
  public double loosest(Problem problem) {
    return loosest.applyAsDouble(problem);
  }

  /** Returns null if the limit is not set. */
  public @Nullable Number get(Limits limits) {
    return getter.apply(limits);
  }

  public void set(Limits.Builder builder, double value) {
    setter.accept(builder, value);
  }

  /** Turnover is largest when all holdings are sold and the whole budget is spent. */
  private static double largestTurnover(Problem problem) {
    return Math.ceil(2 - Budget.freeCash(problem) / problem.capital());
  }
}
