package io.rebalancer.web.imports;

import static io.rebalancer.web.imports.StrictJson.required;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.history.positions.BrokerFile;
import io.rebalancer.history.positions.ImportOptions;
import io.rebalancer.history.positions.ImportResult;
import io.rebalancer.history.positions.PositionFiles;
import io.rebalancer.history.positions.SymbolFile;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Unlisted;
import io.rebalancer.web.imports.ImportTerms.ExistingAccounts;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The body of a preview. {@link ImportOptions.Builder} describes the options for reading the files.
 *
 * @param unlisted {@code IGNORE} adds that term to each account with a holding that the market
 *     lacks
 */
public record ImportRequest(
    List<UploadedFile> files,
    String marketId,
    @Nullable String modelId,
    @Nullable ObjectNode terms,
    ExistingAccounts existing,
    @Nullable Unlisted unlisted,
    @Nullable UploadedFile symbolFile,
    @Nullable Map<String, String> symbols,
    @Nullable ZoneId timeZone,
    @Nullable Charset encoding,
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimalMark,
    @Nullable Double cash,
    @Nullable Map<String, Double> cashByAccount,
    @Nullable Map<String, String> accounts,
    @Nullable Map<String, String> columns,
    @Nullable Set<String> leaveOut,
    @Nullable Set<String> cashSymbols,
    @Nullable String currency,
    @Nullable Double faceValue,
    ImportOptions.@Nullable Sections sections,
    boolean ignoreTotals) {

  /** A preview takes heap by the line and by the account, however short those are. */
  private static final int MAX_LINES = 200_000;

  private static final int MAX_ACCOUNTS = 20_000;

  /** A file's bytes, which travel in Base64 since its encoding is not known yet. */
  record UploadedFile(String name, ByteBuffer content) {
    UploadedFile {
      required("name", name);
      required("content", content);
    }

    long lines() {
      return Math.max(count('\n'), count('\r'));
    }

    private long count(char wanted) {
      return IntStream.range(0, content.limit()).filter(i -> content.get(i) == wanted).count();
    }

    BrokerFile toBrokerFile() {
      byte[] bytes = new byte[content.remaining()];
      content.duplicate().get(bytes);
      return new BrokerFile(name, bytes);
    }
  }

  public ImportRequest {
    if (required("files", files).isEmpty()) {
      throw new InvalidInputException("files", "is empty, but must have a file");
    }
    if (files.stream().mapToLong(UploadedFile::lines).sum() > MAX_LINES) {
      throw tooMany("200,000 lines");
    }
    required("marketId", marketId);
    existing = requireNonNullElse(existing, ExistingAccounts.KEEP);
    if (existing != ExistingAccounts.KEEP && modelId == null && terms == null) {
      throw new InvalidInputException(
          "existing", "is " + existing + ", which needs a modelId or terms");
    }
    if (faceValue != null && !(faceValue > 0 && Double.isFinite(faceValue))) {
      throw new InvalidInputException("faceValue", "is " + faceValue + ", but must be above 0");
    }
    if (terms != null) {
      requireOnlyTerms(terms);
    }
  }

  private static void requireOnlyTerms(ObjectNode terms) {
    for (String field :
        List.of("investorId", "marketId", "modelId", "cash", "holdings", "accountAsOf")) {
      if (terms.has(field)) {
        throw new InvalidInputException(
            "terms." + field, "is not one of the terms: the files or the request give it");
      }
    }
  }

  public static ImportRequest read(byte[] body) {
    return StrictJson.read("import", body, ImportRequest.class);
  }

  ImportResult readFiles(Market market, Instant now) {
    ImportResult read =
        PositionFiles.read(
            files.stream().map(UploadedFile::toBrokerFile).toList(), options(market, now));
    if (read.accounts().size() > MAX_ACCOUNTS) {
      throw tooMany("20,000 accounts").within("import");
    }
    return read;
  }

  private static InvalidInputException tooMany(String limit) {
    return new InvalidInputException(
        "files", "have more than " + limit + ". Import fewer at a time, or use the import command");
  }

  private ImportOptions options(Market market, Instant now) {
    Map<String, String> names = new HashMap<>();
    if (symbolFile != null) {
      names.putAll(SymbolFile.read(symbolFile.toBrokerFile(), encoding));
    }
    names.putAll(requireNonNullElse(symbols, Map.of()));
    return ImportOptions.builder()
        .now(now)
        .currency(currencyIn(market))
        .faceValue(faceValue)
        .sections(sections)
        .ignoreTotals(ignoreTotals)
        .timeZone(requireNonNullElse(timeZone, market.timeZone()))
        .encoding(encoding)
        .dateOrder(dateOrder)
        .decimalMark(decimalMark)
        .symbols(names)
        .cash(cash)
        .cashByAccount(requireNonNullElse(cashByAccount, Map.of()))
        .accounts(requireNonNullElse(accounts, Map.of()))
        .columns(requireNonNullElse(columns, Map.of()))
        .leaveOut(requireNonNullElse(leaveOut, Set.of()))
        .cashSymbols(requireNonNullElse(cashSymbols, Set.of()))
        .build();
  }

  private @Nullable String currencyIn(Market market) {
    if (currency != null && market.currency() != null && !currency.equals(market.currency())) {
      throw new InvalidInputException(
          "import.currency", "is " + currency + ", but the market's is " + market.currency());
    }
    return currency == null ? market.currency() : currency;
  }
}
