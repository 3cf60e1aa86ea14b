package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNull;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.model.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads brokers' exports of positions and tax lots. {@link StatementReader} reads each file, {@link
 * AccountIds} joins those of one account, and {@link AccountAssembly} checks and builds it.
 */
public final class PositionFiles {

  private PositionFiles() {}

  /** Reads the files. Whatever is wrong with one is a refusal in the result, and never thrown. */
  public static ImportResult read(List<BrokerFile> files, ImportOptions options) {
    ImportLog log = new ImportLog();
    UserNames names = new UserNames(options, log);
    List<AccountStatement> statements = new ArrayList<>();
    boolean allRead = true;
    for (BrokerFile file : files) {
      try {
        statements.addAll(StatementReader.read(new ImportSource(file, options, log), names));
      } catch (InvalidInputException e) {
        log.refuse(new ImportNote(file.name(), 0, null, requireNonNull(e.getMessage())));
        allRead = false;
      }
    }
    if (!statements.isEmpty() && statements.stream().noneMatch(AccountStatement::isFromPositions)) {
      log.refuse(
          new ImportNote(
              statements.get(0).source().file().name(),
              0,
              null,
              "has balances, but no positions. " + StatementReader.NAME_COLUMNS));
      return log.result(List.of(), files);
    }
    List<ImportedAccount> accounts =
        assemble(AccountIds.group(statements, options, log), options, log);
    if (allRead) {
      reportUnused(options, log);
    }
    return log.result(accounts, files);
  }

  private static List<ImportedAccount> assemble(
      Map<String, List<AccountStatement>> groups, ImportOptions options, ImportLog log) {
    Map<String, String> withCash = UserNames.byKey(options.cashByAccount().keySet());
    List<ImportedAccount> accounts = new ArrayList<>();
    groups.forEach(
        (id, statements) -> {
          AccountAssembly assembly = new AccountAssembly(id, statements);
          String key = withCash.get(UserNames.key(id));
          Double cash = null;
          if (key != null) {
            cash = options.cashByAccount().get(key);
            log.use("--cash", key);
          } else if (options.cash() != null && (groups.size() == 1 || !assembly.hasCash())) {
            cash = options.cash();
            log.use("--cash", CellAmount.show(cash));
          }
          ImportedAccount account = assembly.assemble(cash);
          if (account != null) {
            accounts.add(account);
          }
        });
    return accounts;
  }

  /**
   * A misspelt account or header would change the result, so it is refused. A standing list of
   * symbols is not.
   */
  private static void reportUnused(ImportOptions options, ImportLog log) {
    unused(log, "--cash", options.cashByAccount().keySet(), "names no account in the files.")
        .forEach(log::refuse);
    unused(log, "--account", options.accounts().keySet(), "names no account or file.")
        .forEach(log::refuse);
    unused(log, "--column", options.columns().keySet(), "names no header of a table of positions.")
        .forEach(log::refuse);
    unused(
            log,
            "--cash",
            options.cash() == null ? Set.of() : Set.of(CellAmount.show(options.cash())),
            "was not used, since each account has its cash. Name one with ACCOUNT=AMOUNT.")
        .forEach(log::note);
    unused(log, "--leave-out", options.leaveOut(), "is in no file.").forEach(log::note);
    unused(log, "--cash-symbol", options.cashSymbols(), "is in no file.").forEach(log::note);
  }

  private static Stream<ImportNote> unused(
      ImportLog log, String option, Set<String> keys, String why) {
    return keys.stream()
        .filter(key -> !log.wasUsed(option, key))
        .map(key -> new ImportNote(option, 0, null, Cells.quote(key) + " " + why));
  }
}
