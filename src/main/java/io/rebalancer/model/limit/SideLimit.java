package io.rebalancer.model.limit;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Side;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The limits whose value is a side of the market. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum SideLimit {
  ONLY("only", "%s only", Limits::only, Limits.Builder::only);

  /** Unlike {@code values()}, this copies no array. */
  public static final List<SideLimit> ALL = List.of(values());

  private final String field;
  private final String phrase;
  private final Function<Limits, @Nullable Side> getter;
  private final BiConsumer<Limits.Builder, @Nullable Side> setter;

  SideLimit(
      String field,
      String phrase,
      Function<Limits, @Nullable Side> getter,
      BiConsumer<Limits.Builder, @Nullable Side> setter) {
    this.field = field;
    this.phrase = phrase;
    this.getter = getter;
    this.setter = setter;
  }

  /** The name of the JSON field and of the record component. */
  public String field() {
    return field;
  }

  /** The path in a subscription, such as {@code limits.only}. */
  public String path() {
    return LimitPaths.of(field);
  }

  /** What the limit requires, such as "purchases only". */
  public String describe(Side side) {
    return phrase.formatted(side == Side.BUY ? "purchases" : "sales");
  }

  /** Returns null if the limit is not set. */
  public @Nullable Side get(Limits limits) {
    return getter.apply(limits);
  }

  public void set(Limits.Builder builder, @Nullable Side side) {
    setter.accept(builder, side);
  }
}
