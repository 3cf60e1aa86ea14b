package io.rebalancer.history.positions;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds a broker's names in the user's options, whatever their case or leading zeros. */
final class UserNames {

  private static final Pattern LEADING_ZEROS = Pattern.compile("^0+(?=\\d+$)");

  private final ImportLog log;
  private final Map<String, String> symbols = new HashMap<>();
  private final Map<String, String> spellings = new HashMap<>();
  private final Map<String, String> leaveOut;
  private final Map<String, String> cash;

  UserNames(ImportOptions options, ImportLog log) {
    this.log = log;
    options.symbols().forEach((name, symbol) -> symbols.put(key(name), symbol));
    leaveOut = byKey(options.leaveOut());
    cash = byKey(options.cashSymbols());
  }

  static String key(String name) {
    return LEADING_ZEROS.matcher(name.strip().toUpperCase(Locale.ROOT)).replaceFirst("");
  }

  static Map<String, String> byKey(Collection<String> names) {
    return names.stream()
        .collect(Collectors.toMap(UserNames::key, name -> name, (first, second) -> first));
  }

  /** The market's symbol for the first of these names that has one, or null. */
  @Nullable String symbol(List<String> names) {
    return find(symbols, names);
  }

  /**
   * The first spelling that the files had of this symbol, so that one holding does not become two.
   */
  String spelling(String symbol) {
    return spellings.computeIfAbsent(key(symbol), key -> symbol);
  }

  boolean isLeftOut(List<String> names) {
    return uses("--leave-out", find(leaveOut, names));
  }

  boolean isCash(List<String> names) {
    return uses("--cash-symbol", find(cash, names));
  }

  private boolean uses(String option, @Nullable String given) {
    if (given != null) {
      log.use(option, given);
    }
    return given != null;
  }

  private static @Nullable String find(Map<String, String> map, List<String> names) {
    return map.isEmpty()
        ? null
        : names.stream()
            .map(name -> map.get(key(name)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }
}
