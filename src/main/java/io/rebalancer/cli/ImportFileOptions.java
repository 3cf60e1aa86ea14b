package io.rebalancer.cli;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.TextFile;
import io.rebalancer.history.positions.BrokerFile;
import io.rebalancer.history.positions.ImportOptions;
import io.rebalancer.history.positions.SymbolFile;
import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that settle what a broker's file leaves open. */
final class ImportFileOptions {

  @Option(
      names = "--symbols",
      paramLabel = "FILE.csv",
      description = "Two columns: a broker's symbol, ISIN or name, and the market's symbol.")
  private @Nullable Path symbols;

  @Option(
      names = "--cash",
      paramLabel = "[ACCOUNT=]AMOUNT",
      description =
          "The cash of that account, or of each that has none in the files. May be repeated.")
  private List<String> cash = new ArrayList<>();

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Of a date or a time that names none, such as Europe/Berlin (default UTC).")
  private @Nullable ZoneId timeZone;

  @Option(
      names = "--account",
      paramLabel = "NAME=ID",
      description = "The investor's id for an account as printed, or for a file. May be repeated.")
  private Map<String, String> accounts = new LinkedHashMap<>();

  @Option(
      names = "--currency",
      paramLabel = "CODE",
      description = "The market's currency, for a file that has several.")
  private @Nullable String currency;

  @Option(
      names = "--leave-out",
      paramLabel = "SYMBOL",
      description = "Leave out this security, such as an option. May be repeated.")
  private Set<String> leaveOut = new LinkedHashSet<>();

  @Option(
      names = "--cash-symbol",
      paramLabel = "SYMBOL",
      description = "Count this security's value as cash. May be repeated.")
  private Set<String> cashSymbols = new LinkedHashSet<>();

  @Option(
      names = "--face-value",
      paramLabel = "AMOUNT",
      description = "The face value of a bond that the market's price is for, such as 100.")
  private @Nullable Double faceValue;

  @Option(
      names = "--column",
      paramLabel = "ROLE=HEADER",
      description =
          "The column of the account, symbol, shares, price, value, cost, unit-cost, acquired and so on: its header, its number from 1, or none. May be repeated.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--sections",
      paramLabel = "accounts|groups",
      description = "What the titles between the rows name.")
  private ImportOptions.@Nullable Sections sections;

  @Option(
      names = "--ignore-totals",
      description = "Accept an account whose rows do not add up to the file's total.")
  private boolean ignoreTotals;

  @Mixin private TextFormatOptions format = new TextFormatOptions();

  ImportOptions options() {
    Map<String, Double> byAccount = new LinkedHashMap<>();
    for (String given : cash) {
      int equals = given.lastIndexOf('=');
      if (byAccount.put(
              given.substring(0, Math.max(0, equals)), amount(given.substring(equals + 1)))
          != null) {
        throw new InvalidInputException("--cash", "is given twice for one account: " + given);
      }
    }
    Double forAll = byAccount.remove("");
    return ImportOptions.builder()
        .symbols(symbols == null ? Map.of() : SymbolFile.read(load(symbols), format.encoding()))
        .cash(forAll)
        .cashByAccount(byAccount)
        .timeZone(timeZone)
        .accounts(accounts)
        .currency(currency == null ? null : currency.toUpperCase(Locale.ROOT))
        .leaveOut(leaveOut)
        .cashSymbols(cashSymbols)
        .faceValue(faceValue)
        .columns(columns)
        .sections(sections)
        .ignoreTotals(ignoreTotals)
        .encoding(format.encoding())
        .dateOrder(format.dateOrder())
        .decimalMark(format.decimalMark())
        .build();
  }

  private static double amount(String text) {
    if (!text.strip().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)")) {
      throw new InvalidInputException(
          "--cash", "has " + Cells.quote(text) + ", but must have an amount such as 1250.60");
    }
    return Double.parseDouble(text);
  }

  /** Reads one byte beyond the limit at most, which is enough for the reader to refuse the file. */
  static BrokerFile load(Path file) {
    return new BrokerFile(file.toString(), bytes(file));
  }

  static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(BrokerFile.MAX_BYTES + 1);
    } catch (IOException e) {
      throw new InvalidInputException("", file + ": " + TextFile.describe(e));
    }
  }
}
