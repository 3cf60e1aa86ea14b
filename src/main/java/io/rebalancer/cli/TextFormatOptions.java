package io.rebalancer.cli;

import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.DecimalMark;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for a table whose encoding, dates or numbers are ambiguous. */
final class TextFormatOptions {

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "Of a file that is not Unicode, such as GBK or windows-1251.")
  private @Nullable Charset encoding;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      description = "How to read a date such as 01/02/2024.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, for a number such as 1,234.")
  private @Nullable DecimalMark decimalMark;

  @Nullable Charset encoding() {
    return encoding;
  }

  @Nullable DateOrder dateOrder() {
    return dateOrder;
  }

  @Nullable DecimalMark decimalMark() {
    return decimalMark;
  }
}
