package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.ListExcerpt;
import io.rebalancer.history.positions.FilePart.PartKind;
import io.rebalancer.history.positions.StatementRow.RowRole;
import io.rebalancer.model.Account;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.internal.InputRange;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes one account of its statements, or refuses it. */
final class AccountAssembly {

  private final String investorId;
  private final List<AccountStatement> statements;
  private final AccountStatement first;
  private final ImportOptions options;

  AccountAssembly(String investorId, List<AccountStatement> statements) {
    this.investorId = investorId;
    this.statements = statements;
    first = statements.get(0);
    options = first.source().options();
  }

  boolean hasCash() {
    return statements.stream()
        .flatMap(statement -> statement.rows().stream())
        .anyMatch(StatementRow::isCash);
  }

  /** Returns null if the account is refused. Either way, its notes go to the log. */
  @Nullable ImportedAccount assemble(@Nullable Double givenCash) {
    ImportedAccount account = null;
    try {
      account = isRefused() ? null : build(givenCash);
    } catch (InvalidInputException e) {
      first.refuse(0, requireNonNull(e.getMessage()));
    }
    statements.forEach(statement -> statement.report(investorId));
    return isRefused() ? null : account;
  }

  private ImportedAccount build(@Nullable Double givenCash) {
    SecurityRow.requireLegible(investorId);
    if (investorId.isBlank() || investorId.length() > InputRange.LONGEST_NAME) {
      throw ImportLog.fault(
          "the account's id must have 1 to "
              + InputRange.LONGEST_NAME
              + " characters. Give it another with --account.");
    }
    String currency = currency();
    AccountStatement main =
        statements.stream()
            .filter(statement -> statement.rows().stream().anyMatch(StatementRow::isCash))
            .findFirst()
            .orElse(first);
    Double cash = cash(currency, givenCash);
    Map<String, ListedHolding> holdings = new LinkedHashMap<>();
    Map<AccountStatement, Set<String>> symbols = new LinkedHashMap<>();
    for (AccountStatement statement : statements) {
      for (ListedHolding holding : ListedHolding.of(statement, currency)) {
        holdings.merge(holding.holding().symbol(), holding, ListedHolding::join);
        symbols
            .computeIfAbsent(statement, key -> new LinkedHashSet<>())
            .add(holding.holding().symbol());
      }
    }
    requireOneDay(main, symbols);
    if (cash == null && !isRefused()) {
      first.note(
          0,
          "has no cash for "
              + Cells.quote(investorId)
              + ", so it is 0, and the account is not published until --cash states it.");
    }
    if (holdings.isEmpty()
        && givenCash == null
        && statements.stream()
            .flatMap(statement -> statement.rows().stream())
            .allMatch(
                row ->
                    row.kind() == RowRole.BALANCE
                        && row.table().kind() == PartKind.SUMMARY
                        && row.table().header().has(ColumnRole.ACCOUNT))) {
      throw ImportLog.fault(
          "the account has a balance, but is in no table of positions. If it holds only cash, state that with --cash ACCOUNT=AMOUNT.");
    }
    if (holdings.isEmpty()) {
      first.note(0, "has no holdings for " + Cells.quote(investorId) + ", only cash.");
    }
    Instant asOf =
        main.asOf() != null
            ? main.asOf()
            : statements.stream()
                .map(AccountStatement::asOf)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    Account account =
        new Account(
            requireNonNullElse(cash, 0.0),
            holdings.values().stream().map(ListedHolding::holding).toList(),
            asOf);
    List<String> files =
        statements.stream().map(statement -> statement.source().file().name()).distinct().toList();
    return new ImportedAccount(
        investorId,
        account,
        cash != null,
        CurrencyMarks.isExact(currency) ? currency : null,
        files);
  }

  private @Nullable String currency() {
    List<String> declared =
        statements.stream()
            .map(AccountStatement::currency)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    List<String> used =
        !declared.isEmpty()
            ? declared
            : statements.stream()
                .flatMap(statement -> statement.rows().stream())
                .filter(row -> row.holdsShares() || (row.isCash() && row.amount() != 0))
                .map(
                    row ->
                        row.value() == null && row.cost() != null
                            ? row.cost().currency()
                            : row.currency())
                .filter(Objects::nonNull)
                .distinct()
                .sorted(Comparator.comparing(currency -> !CurrencyMarks.isExact(currency)))
                .toList();
    String given = options.currency();
    if (given != null
        && !used.isEmpty()
        && used.stream().allMatch(currency -> CurrencyMarks.differ(currency, given))) {
      throw ImportLog.fault(
          "the account is in " + ListExcerpt.of(used) + ", but the market is in " + given + ".");
    }
    if (given == null
        && used.stream().anyMatch(currency -> CurrencyMarks.differ(currency, used.get(0)))) {
      throw ImportLog.fault(
          "the account has amounts in "
              + ListExcerpt.of(used)
              + ". Name the market's currency with --currency.");
    }
    return given != null || used.isEmpty() ? given : used.get(0);
  }

  /** Returns the cash, or null if nothing states it, and checks each statement's totals with it. */
  private @Nullable Double cash(@Nullable String currency, @Nullable Double given) {
    Double cash = null;
    Map<AccountStatement, TotalsCheck> checks = new LinkedHashMap<>();
    for (AccountStatement statement : statements) {
      TotalsCheck totals = new TotalsCheck(statement);
      checks.put(statement, totals);
      try {
        Double own = CashCount.of(statement, currency, totals);
        if (own != null && cash != null && Math.abs(own - cash) > 0.01) {
          throw CashCount.unclear(
              "is %s here, but %s in an earlier file of this account"
                  .formatted(CellAmount.show(own), CellAmount.show(cash)));
        }
        cash = cash == null ? own : cash;
      } catch (InvalidInputException e) {
        if (given == null) {
          statement.refuse(0, requireNonNull(e.getMessage()));
        }
      }
    }
    List<Double> amounts = Stream.of(cash, given).filter(Objects::nonNull).toList();
    checks.forEach(
        (statement, totals) -> {
          if (!statement.isRefused()) {
            totals.check(amounts);
          }
        });
    if (given != null) {
      first.note(
          0,
          "the cash of %s is %s, as --cash says%s."
              .formatted(
                  Cells.quote(investorId),
                  CellAmount.show(given),
                  cash == null ? "" : ", and not the file's " + CellAmount.show(cash)));
    }
    return given != null ? given : cash;
  }

  /**
   * A file of another day may add lots, but no holding: that may since have been bought or sold.
   */
  private void requireOneDay(AccountStatement main, Map<AccountStatement, Set<String>> symbols) {
    Set<String> held = symbols.getOrDefault(main, Set.of());
    symbols.forEach(
        (statement, listed) -> {
          Instant one = main.asOf();
          Instant other = statement.asOf();
          if (one != null
              && other != null
              && Duration.between(one, other).abs().toHours() >= 20
              && !held.containsAll(listed)) {
            statement.refuse(
                0,
                "is as of %s, but %s is as of %s, and their holdings differ. Export both on one day."
                    .formatted(other, main.source().file().name(), one));
          }
        });
  }

  private boolean isRefused() {
    return statements.stream().anyMatch(AccountStatement::isRefused);
  }
}
