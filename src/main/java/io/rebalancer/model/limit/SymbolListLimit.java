package io.rebalancer.model.limit;

import io.rebalancer.model.Limits;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The limits whose value is a list of symbols. Stored JSON has them in this order, so keep it. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum SymbolListLimit {
  EXCLUDE("exclude", "no holding of %s", Limits::exclude, Limits.Builder::exclude),
  LOCKED("locked", "no trade in %s", Limits::locked, Limits.Builder::locked),
  NO_BUY("noBuy", "the same or fewer shares of %s", Limits::noBuy, Limits.Builder::noBuy),
  NO_SELL("noSell", "the same or more shares of %s", Limits::noSell, Limits.Builder::noSell);

  /** Unlike {@code values()}, this copies no array. */
  public static final List<SymbolListLimit> ALL = List.of(values());

  private final String field;
  private final String phrase;
  private final Function<Limits, List<String>> getter;
  private final BiConsumer<Limits.Builder, List<String>> setter;

  SymbolListLimit(
      String field,
      String phrase,
      Function<Limits, List<String>> getter,
      BiConsumer<Limits.Builder, List<String>> setter) {
    this.field = field;
    this.phrase = phrase;
    this.getter = getter;
    this.setter = setter;
  }

  /** The name of the JSON field and of the record component, such as {@code locked}. */
  public String field() {
    return field;
  }

  /** The path in a subscription, such as {@code limits.locked}. */
  public String path() {
    return LimitPaths.of(field);
  }

  /** What the limit requires: "ACME, BOLT" gives "no trade in ACME, BOLT". */
  public String describe(String formattedSymbols) {
    return phrase.formatted(formattedSymbols);
  }

  public List<String> get(Limits limits) {
    return getter.apply(limits);
  }

  public void set(Limits.Builder builder, List<String> symbols) {
    setter.accept(builder, symbols);
  }
}
