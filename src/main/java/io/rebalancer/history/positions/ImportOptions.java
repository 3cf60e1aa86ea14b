package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.model.InvalidInputException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's answers to what a broker's file leaves open. {@link Builder} describes each. */
public record ImportOptions(
    @Nullable ZoneId timeZone,
    @Nullable Charset encoding,
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimalMark,
    @Nullable String currency,
    Map<String, String> symbols,
    @Nullable Double cash,
    Map<String, Double> cashByAccount,
    Map<String, String> accounts,
    Map<String, String> columns,
    Set<String> leaveOut,
    Set<String> cashSymbols,
    @Nullable Double faceValue,
    @Nullable Sections sections,
    boolean ignoreTotals,
    Instant now) {

  /** What the titles between a file's rows name. */
  public enum Sections {
    ACCOUNTS,
    GROUPS
  }

  public ImportOptions {
    if (currency != null && !currency.matches("[A-Z]{3}")) {
      throw new InvalidInputException(
          "--currency", "is " + Cells.quote(currency) + ", but must be a code such as USD");
    }
    if (faceValue != null && !(faceValue >= 1e-6 && faceValue <= 1e9)) {
      throw new InvalidInputException(
          "--face-value", "is " + faceValue + ", but must be an amount such as 100");
    }
    if (Stream.concat(Stream.ofNullable(cash), cashByAccount.values().stream())
        .anyMatch(amount -> !(Math.abs(amount) < 1e15))) {
      throw new InvalidInputException("--cash", "must be between -1e15 and 1e15");
    }
    List<String> roles = Arrays.stream(ColumnRole.values()).map(ColumnRole::option).toList();
    for (String role : columns.keySet()) {
      if (!roles.contains(role)) {
        throw new InvalidInputException(
            "--column",
            "names " + Cells.quote(role) + ", but must name one of " + String.join(", ", roles));
      }
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Whatever is not set, or is set to null, is detected. */
  public static final class Builder {
    private @Nullable ZoneId timeZone;
    private @Nullable Charset encoding;
    private @Nullable DateOrder dateOrder;
    private @Nullable DecimalMark decimalMark;
    private @Nullable String currency;
    private Map<String, String> symbols = Map.of();
    private @Nullable Double cash;
    private Map<String, Double> cashByAccount = Map.of();
    private Map<String, String> accounts = Map.of();
    private Map<String, String> columns = Map.of();
    private Set<String> leaveOut = Set.of();
    private Set<String> cashSymbols = Set.of();
    private @Nullable Double faceValue;
    private @Nullable Sections sections;
    private boolean ignoreTotals;
    private Instant now = Instant.now();

    private Builder() {}

    /** The zone of a date or a time that names none. The default is UTC. */
    public Builder timeZone(@Nullable ZoneId timeZone) {
      this.timeZone = timeZone;
      return this;
    }

    /** The encoding of a file that is not Unicode. */
    public Builder encoding(@Nullable Charset encoding) {
      this.encoding = encoding;
      return this;
    }

    /** How to read a date such as 01/02/2024. */
    public Builder dateOrder(@Nullable DateOrder dateOrder) {
      this.dateOrder = dateOrder;
      return this;
    }

    /** How to read a number such as 1,234. */
    public Builder decimalMark(@Nullable DecimalMark decimalMark) {
      this.decimalMark = decimalMark;
      return this;
    }

    /** The market's currency. An account in another is refused. */
    public Builder currency(@Nullable String currency) {
      this.currency = currency;
      return this;
    }

    /** The market's symbol for each of a broker's names, as from {@link SymbolFile}. */
    public Builder symbols(Map<String, String> symbols) {
      this.symbols = symbols;
      return this;
    }

    /** The cash of each account whose files give none, or else of the only account. */
    public Builder cash(@Nullable Double cash) {
      this.cash = cash;
      return this;
    }

    /** The cash of these accounts, in the place of their files'. */
    public Builder cashByAccount(Map<String, Double> cashByAccount) {
      this.cashByAccount = cashByAccount;
      return this;
    }

    /** The investor's id for an account as it is printed. Accounts with one id are joined. */
    public Builder accounts(Map<String, String> accounts) {
      this.accounts = accounts;
      return this;
    }

    /** The header, or the number from 1, of a column such as {@code shares}. */
    public Builder columns(Map<String, String> columns) {
      this.columns = columns;
      return this;
    }

    /** Symbols or names whose rows are left out, such as that of an option. */
    public Builder leaveOut(Set<String> leaveOut) {
      this.leaveOut = leaveOut;
      return this;
    }

    /** Symbols or names whose value is cash. */
    public Builder cashSymbols(Set<String> cashSymbols) {
      this.cashSymbols = cashSymbols;
      return this;
    }

    /** The face value of a bond that the market's price is for, which makes one share. */
    public Builder faceValue(@Nullable Double faceValue) {
      this.faceValue = faceValue;
      return this;
    }

    /** Whether titles that do not show it name accounts, or groups of one account's holdings. */
    public Builder sections(@Nullable Sections sections) {
      this.sections = sections;
      return this;
    }

    /** Makes a total that does not agree with the rows a note, and not a refusal. */
    public Builder ignoreTotals(boolean ignoreTotals) {
      this.ignoreTotals = ignoreTotals;
      return this;
    }

    /** The present, which no account is dated after. */
    public Builder now(Instant now) {
      this.now = now;
      return this;
    }

    public ImportOptions build() {
      return new ImportOptions(
          timeZone,
          encoding,
          dateOrder,
          decimalMark,
          currency,
          symbols,
          cash,
          cashByAccount,
          accounts,
          columns,
          leaveOut,
          cashSymbols,
          faceValue,
          sections,
          ignoreTotals,
          now);
    }
  }
}
