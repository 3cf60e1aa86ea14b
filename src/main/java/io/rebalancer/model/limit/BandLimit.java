package io.rebalancer.model.limit;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.model.Limits;
import io.rebalancer.model.Limits.AssetBand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The limits whose value maps names to a minimum and a maximum weight. Every row gives its bands as
 * {@link AssetBand}, the shape whose maximum is optional.
 */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum BandLimit {
  GROUPS(
      "groups",
      limits -> convert(limits.groups(), band -> new AssetBand(band.min(), band.max())),
      (builder, bands) ->
          builder.groups(
              convert(
                  bands,
                  band -> new Limits.Band(band.min(), requireNonNullElse(band.max(), 1.0))))),
  ASSETS("assets", Limits::assets, Limits.Builder::assets);

  /** Unlike {@code values()}, this copies no array. */
  public static final List<BandLimit> ALL = List.of(values());

  private final String field;
  private final Function<Limits, Map<String, AssetBand>> getter;
  private final BiConsumer<Limits.Builder, Map<String, AssetBand>> setter;

  BandLimit(
      String field,
      Function<Limits, Map<String, AssetBand>> getter,
      BiConsumer<Limits.Builder, Map<String, AssetBand>> setter) {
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

  /** The name in the path of a band's minimum or maximum. */
  public String nameIn(String path) {
    return path.substring(LimitPaths.of(field).length() + 1, path.lastIndexOf('.'));
  }

  public Map<String, AssetBand> get(Limits limits) {
    return getter.apply(limits);
  }

  public void set(Limits.Builder builder, Map<String, AssetBand> bands) {
    setter.accept(builder, bands);
  }

  private static <A, B> Map<String, B> convert(Map<String, A> bands, Function<A, B> conversion) {
    if (bands.isEmpty()) {
      return Map.of();
    }
    Map<String, B> converted = new LinkedHashMap<>();
    bands.forEach((name, band) -> converted.put(name, conversion.apply(band)));
    return converted;
  }
}
