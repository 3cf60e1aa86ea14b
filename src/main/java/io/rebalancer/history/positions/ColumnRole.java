package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a column may hold, and the headers that say so, best first. In a rule, the meanings before
 * the slash are required, and those after it are allowed. A rule with a question mark is a guess,
 * which the figures must confirm.
 */
enum ColumnRole {
  ACCOUNT(
      "ACCOUNT NUMBER / CLIENT SECURITY NAME",
      "ACCOUNT / KEY CLIENT",
      "ACCOUNT NAME /",
      "CLIENT NUMBER /",
      "CLIENT / KEY NAME",
      "? ACCOUNT TYPE /"),
  SYMBOL(
      "SYMBOL / SECURITY NUMBER KEY ASSET_CLASS HOLDING LOCAL",
      "SYMBOL / SECURITY ISIN SECURITY_CODE NAME NUMBER LOT DATE ACQUIRED",
      "KEY / SECURITY SHARE",
      "? SECURITY NUMBER /",
      "? NUMBER /",
      "? SECURITY /",
      "? HOLDING /"),
  ISIN("ISIN / SECURITY KEY SECURITY_CODE NUMBER NAME"),
  CODE("SECURITY_CODE / SECURITY NUMBER KEY", "SECURITY NUMBER /"),
  NAME(
      "NAME SECURITY /",
      "NAME / HOLDING SHARE ASSET_CLASS",
      "SECURITY / HOLDING",
      "HOLDING /",
      "ASSET_CLASS /",
      "BOND /"),
  SHARES(
      "QUANTITY / SHARE NUMBER AMOUNT TOTAL CURRENT SECURITY HOLDING OPEN LOT ACQUIRED",
      "SHARE / NUMBER AMOUNT TOTAL CURRENT HOLDING OPEN LOT ACQUIRED",
      "HOLDING / CURRENT TOTAL",
      "? QUANTITY AVAILABLE / SHARE TRADE",
      "? SHARE AVAILABLE /",
      "? QUANTITY TRADE DATE /",
      "? NUMBER / SECURITY AMOUNT",
      "? AMOUNT /"),
  PRICE(
      "PRICE / CURRENT SHARE SECURITY LOCAL BASE CURRENCY",
      "PRICE CURRENT TRADE /",
      "CURRENT /",
      "VALUE SHARE / CURRENT"),
  VALUE(
      "VALUE / CURRENT TOTAL HOLDING SECURITY LOCAL BASE AMOUNT LOT CURRENCY ACCOUNT ACCRUED",
      "AMOUNT / CURRENT TOTAL HOLDING BASE",
      "? TOTAL /",
      "? CURRENT /",
      "? ASSET_CLASS /",
      "? CASH /"),
  UNIT_COST(
      "COST ADJUSTED SHARE / PRICE AVERAGE",
      "UNIT_COST / PRICE SHARE LOCAL BASE",
      "COST BASIS SHARE /",
      "COST PRICE / AVERAGE SHARE ADJUSTED LOCAL BASE CURRENCY",
      "COST SHARE / AVERAGE VALUE AMOUNT LOCAL BASE",
      "COST AVERAGE / VALUE ADJUSTED LOCAL BASE",
      "AVERAGE PRICE / SHARE OPEN ADJUSTED LOCAL BASE",
      "COST ORIGINAL SHARE / PRICE",
      "COST ORIGINAL PRICE /",
      "ACQUIRED PRICE /",
      "OPEN PRICE /",
      "? AVERAGE /",
      "? TRADE PRICE /"),
  COST(
      "COST ADJUSTED / TOTAL VALUE AMOUNT",
      "COST BASIS / TOTAL VALUE AMOUNT LOCAL BASE LOT HOLDING CURRENCY ACCOUNT",
      "COST / TOTAL VALUE AMOUNT LOCAL BASE LOT HOLDING CURRENCY ACCOUNT",
      "COST / TOTAL VALUE AMOUNT ORIGINAL CURRENT",
      "COST TOTAL / PRICE AVERAGE"),
  GAIN(
      "GAIN UNREALISED / TOTAL VALUE AMOUNT OPEN LOCAL BASE CURRENT ADJUSTED",
      "GAIN / TOTAL VALUE AMOUNT OPEN LOCAL BASE CURRENT ADJUSTED",
      "UNREALISED / RETURN CURRENT TOTAL AMOUNT",
      "? RETURN / TOTAL"),
  ACQUIRED(
      "ACQUIRED / DATE ORIGINAL LOT TRADE",
      "COST DATE / ORIGINAL LOT",
      "OPEN DATE / LOT",
      "LOT DATE /",
      "TRADE DATE / ORIGINAL",
      "HOLDING AS_OF DATE /",
      "? HISTORY DATE /",
      "? OPEN /",
      "? LOT /"),
  AS_OF("AS_OF / DATE", "DATE HOLDING /", "? DATE /", "? GENERATED / DATE"),
  CURRENCY("CURRENCY / KEY LOCAL PRICE SECURITY TRADE CURRENT HOLDING COST VALUE SETTLEMENT"),
  BASE_CURRENCY("CURRENCY BASE /", "CURRENCY ACCOUNT /"),
  CASH("CASH / AMOUNT TOTAL CURRENT VALUE SWEEP ACCOUNT", "CASH AVAILABLE /"),
  TYPE("TYPE / SECURITY HOLDING"),
  LEVEL("LEVEL /"),
  SIDE("SIDE / HOLDING", "? LONG_SHORT /"),
  MULTIPLIER("MULTIPLIER /"),
  EXCHANGE_RATE("EXCHANGE_RATE / BASE");

  /** Ranks from here on are guesses. */
  static final int GUESS = 100;

  /** Ranks from here on are of headers that also have unknown words. */
  static final int LOOSE = 200;

  private final String rules;

  ColumnRole(String... rules) {
    this.rules = String.join(";", rules);
  }

  /** The name in {@code --column}. */
  String option() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns how well the header names this role, with 0 the best, or -1 if it does not. */
  int rank(Phrase header) {
    if (header.percent() && this != PRICE && this != UNIT_COST) {
      return -1;
    }
    List<HeaderRule> all = requireNonNull(HeaderRule.BY_ROLE.get(this));
    for (int i = 0; i < all.size(); i++) {
      HeaderRule rule = all.get(i);
      if (rule.required().stream().allMatch(header::has) && header.isWithin(rule.allowed())) {
        return i
            + (rule.guess() || header.percent() ? GUESS : 0)
            + (header.unknown() > 0 ? LOOSE : 0);
      }
    }
    return -1;
  }

  private record HeaderRule(Set<Meaning> required, Set<Meaning> allowed, boolean guess) {
    static final Map<ColumnRole, List<HeaderRule>> BY_ROLE =
        Arrays.stream(values())
            .collect(
                Collectors.toMap(
                    role -> role,
                    role ->
                        Arrays.stream(role.rules.split(";", -1)).map(HeaderRule::parse).toList()));

    static HeaderRule parse(String rule) {
      return new HeaderRule(
          meanings(rule.substring(0, rule.indexOf('/'))), meanings(rule), rule.startsWith("?"));
    }

    private static Set<Meaning> meanings(String names) {
      return Pattern.compile("\\w+")
          .matcher(names)
          .results()
          .map(name -> Meaning.valueOf(name.group()))
          .collect(Collectors.toCollection(() -> EnumSet.noneOf(Meaning.class)));
    }
  }
}
