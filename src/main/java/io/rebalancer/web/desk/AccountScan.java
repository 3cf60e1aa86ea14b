package io.rebalancer.web.desk;

import io.rebalancer.book.ledger.AccountYears;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Unlisted;
import io.rebalancer.model.YearToDate;
import io.rebalancer.model.limit.YearlyLimit;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.web.desk.AccountDigest.DeskTerms;
import java.io.IOException;
import java.time.Instant;
import java.time.MonthDay;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Reads the digest of one value of the accounts topic. */
final class AccountScan {
  /** Trades come in lots, so a budget is seldom spent to the last cent. */
  private static final double USED_UP = 0.99;

  private final SymbolTable symbols;
  private final PackedAmounts.Builder holdings = new PackedAmounts.Builder();
  private final PackedAmounts.Builder benchmark = new PackedAmounts.Builder();
  private String marketId = "";
  private double cash;
  private double reserve;
  private long asOf;
  private MonthDay yearStart = Subscription.DEFAULT_YEAR_START;
  private Map<String, Double> used = Map.of();
  private Map<String, Double> budgets = Map.of();
  private Policy.Orders orders = Policy.Orders.OFF;
  private Unlisted unlisted = Unlisted.WAIT;
  private boolean hasGainsTax;
  private String symbol = "";
  private double shares;

  private AccountScan(SymbolTable symbols) {
    this.symbols = symbols;
  }

  /**
   * Throws if the value cannot be read.
   *
   * @param shared gives an equal object that other accounts already use, if there is one
   */
  static AccountDigest read(byte[] value, SymbolTable symbols, UnaryOperator<DeskTerms> shared) {
    return ViewCodec.decodeAccount(
        value,
        (subscription, version, lastActivityId, ownTerms, modelFault) -> {
          AccountScan scan = new AccountScan(symbols);
          DocumentScan.fieldsOf(subscription, scan::field);
          DeskTerms terms =
              new DeskTerms(
                  scan.marketId,
                  ownTerms == null ? null : ownTerms.modelId().intern(),
                  modelFault,
                  modelFault == null ? scan.benchmark.build() : PackedAmounts.NONE,
                  scan.orders,
                  scan.unlisted,
                  scan.hasGainsTax,
                  scan.usedUp());
          return scan.digest(shared.apply(terms), version);
        });
  }

  private void field(DocumentScan value, String field) throws IOException {
    switch (field) {
      case "marketId" -> marketId = value.text().intern();
      case "cash" -> cash = value.number();
      case "reserve" -> reserve = value.number();
      case "holdings" -> value.items(this::holding);
      case "accountAsOf" -> asOf = Instant.parse(value.text()).toEpochMilli();
      case "yearStart" -> yearStart = MonthDay.parse("--" + value.text());
      case "yearToDate" -> used = value.numbers();
      case "gainsTax" -> hasGainsTax = true;
      case "unlisted" -> unlisted = Unlisted.valueOf(value.text());
      case "benchmark" ->
          value.fields((weight, name) -> benchmark.add(symbols.number(name), weight.number()));
      case "limits" -> value.field(YearlyLimit.PARENT_FIELD, each -> budgets = each.numbers());
      case "policy" -> value.field("orders", mode -> orders = Policy.Orders.valueOf(mode.text()));
      default -> {}
    }
  }

  private void holding(DocumentScan holding) throws IOException {
    holding.fields(
        (value, field) -> {
          switch (field) {
            case "symbol" -> symbol = value.text();
            case "shares" -> shares = value.number();
            default -> {}
          }
        });
    if (shares > 0) {
      holdings.add(symbols.number(symbol), shares);
    }
  }

  /** A budget of 0 that nothing has been spent of is a rule, and no exception. */
  private List<YearlyLimit> usedUp() {
    return budgets.isEmpty()
        ? List.of()
        : YearlyLimit.ALL.stream()
            .filter(limit -> used(limit) > 0)
            .filter(
                limit ->
                    used(limit)
                        >= USED_UP * budgets.getOrDefault(limit.field(), Double.POSITIVE_INFINITY))
            .toList();
  }

  private double used(YearlyLimit limit) {
    return used.getOrDefault(limit.field(), 0.0);
  }

  /** A book dates an account within the year of its totals, unless they are all 0. */
  private AccountDigest digest(DeskTerms terms, long version) {
    YearToDate totals =
        new YearToDate(
            used(YearlyLimit.FEES),
            used(YearlyLimit.TAXES),
            used(YearlyLimit.TURNOVER),
            used(YearlyLimit.REALISED_GAIN));
    return new AccountDigest(
        terms,
        version,
        cash,
        reserve,
        holdings.build(),
        totals.equals(YearToDate.ZERO) ? YearToDate.ZERO : totals,
        AccountYears.start(AccountYears.of(asOf, yearStart) + 1, yearStart));
  }
}
