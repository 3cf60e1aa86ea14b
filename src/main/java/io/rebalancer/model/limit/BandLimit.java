package io.rebalancer.model.limit;

import io.rebalancer.model.Limits;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The limits whose value maps names to a minimum and a maximum weight. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum BandLimit {
  GROUPS("groups", Limits::groups, Limits.Builder::groups);

  /** Unlike {@code values()}, this copies no array. */
  public static final List<BandLimit> ALL = List.of(values());

  private final String field;
  private final Function<Limits, Map<String, Limits.Band>> getter;
  private final BiConsumer<Limits.Builder, Map<String, Limits.Band>> setter;

  BandLimit(
      String field,
      Function<Limits, Map<String, Limits.Band>> getter,
      BiConsumer<Limits.Builder, Map<String, Limits.Band>> setter) {
    this.field = field;
    this.getter = getter;
    this.setter = setter;
  }

  /** The name of the JSON field and of the record component. */
  public String field() {
    return field;
  }

  /** The path of one band's minimum, such as {@code limits.groups.Energy.min}. */
  public String minPath(String name) {
    return LimitPaths.of(field) + "." + name + ".min";
  }

  /** The path of one band's maximum. */
  public String maxPath(String name) {
    return LimitPaths.of(field) + "." + name + ".max";
  }

  public Map<String, Limits.Band> get(Limits limits) {
    return getter.apply(limits);
  }

  public void set(Limits.Builder builder, Map<String, Limits.Band> bands) {
    setter.accept(builder, bands);
  }
}
