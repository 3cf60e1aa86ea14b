package io.rebalancer.history.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Writes a report's tables as CSV or JSON, with rates as fractions. */
public final class DataReport {

  /** Twelve significant digits, which hides floating-point noise. */
  private static final MathContext DIGITS = new MathContext(12);

  private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@].*", Pattern.DOTALL);

  private DataReport() {}

  public static String csv(Table table) throws IOException {
    StringBuilder text = new StringBuilder();
    try (CSVPrinter printer =
        new CSVPrinter(text, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get())) {
      printer.printRecord(table.columns().stream().map(Table.Column::key));
      for (List<@Nullable Object> row : table.rows()) {
        for (Object cell : row) {
          printer.print(
              cell instanceof Number number
                  ? digits(number)
                  : escapeFormula(Objects.toString(cell, "")));
        }
        printer.println();
      }
    }
    return text.toString();
  }

  public static String json(Report report) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeStringField("title", report.title());
      json.writeFieldName("findings");
      json.writeArray(report.findings().toArray(String[]::new), 0, report.findings().size());
      for (Table table : report.tables()) {
        json.writeArrayFieldStart(table.name());
        for (List<@Nullable Object> row : table.rows()) {
          write(json, table, row);
        }
        json.writeEndArray();
      }
      json.writeEndObject();
    }
    return text + "\n";
  }

  private static void write(JsonGenerator json, Table table, List<@Nullable Object> row)
      throws IOException {
    json.writeStartObject();
    for (int i = 0; i < row.size(); i++) {
      json.writeFieldName(table.columns().get(i).key());
      Object cell = row.get(i);
      if (cell instanceof Number number) {
        json.writeNumber(digits(number));
      } else if (cell == null) {
        json.writeNull();
      } else {
        json.writeString(cell.toString());
      }
    }
    json.writeEndObject();
  }

  private static String digits(Number number) {
    return BigDecimal.valueOf(number.doubleValue())
        .round(DIGITS)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** Prevents CSV injection: a spreadsheet would evaluate text that looks like a formula. */
  private static String escapeFormula(String text) {
    return FORMULA.matcher(text).matches() ? "'" + text : text;
  }
}
