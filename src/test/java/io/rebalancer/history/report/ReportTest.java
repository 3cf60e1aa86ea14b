package io.rebalancer.history.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {

  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static final Table TABLE =
      Table.of("rows", MARKUP, List.of("=1+1", MARKUP, "a\u001b[2J,|b"))
          .column("name", "Name", Unit.TEXT, name -> name)
          .column(
              "rate", "Rate", Unit.PERCENT, name -> name.equals(MARKUP) ? Double.NaN : -(0.1 + 0.2))
          .build();

  private static Report report(Chart.Axis x, double... values) {
    Chart.Series series =
        Chart.Series.of(
            MARKUP, Arrays.stream(values).boxed().toList(), value -> value, value -> value);
    return new Report(
        MARKUP,
        List.of(MARKUP),
        List.of(TABLE),
        List.of(new Chart(MARKUP, x, new Chart.Axis(MARKUP, Unit.PERCENT), List.of(series))),
        List.of(MARKUP));
  }

  private static final Report REPORT = report(new Chart.Axis(MARKUP, Unit.MONEY), 1, 2);

  @Test
  void shouldEscapeTextWhenItLooksLikeMarkupOrAFormula() throws IOException {
    String page = HtmlReport.write(REPORT);
    assertFalse(page.contains("<img"));
    assertTrue(page.contains("&lt;img src=x"));
    assertFalse(TextReport.plain(REPORT).contains("\u001b"));
    assertTrue(TextReport.markdown(REPORT).contains(",\\|b"));
    assertEquals(
        List.of("name,rate", "'=1+1,-0.3", MARKUP + ","),
        DataReport.csv(TABLE).lines().limit(3).toList());
  }

  @Test
  void shouldWriteFractionsAndNullsWhenAskedForJson() throws IOException {
    JsonNode rows = new ObjectMapper().readTree(DataReport.json(REPORT)).get("rows");
    assertEquals("{\"name\":\"=1+1\",\"rate\":-0.3}", rows.get(0).toString());
    assertTrue(rows.get(1).get("rate").isNull());
  }

  @ParameterizedTest
  @CsvSource({
    "MONEY, false, 0, 0",
    "MONEY, true, 5, 5",
    "PERCENT, false, -0.3, 1e-12",
    "DAY, false, 19000, 19003",
    "DAY, false, 5000, 19000",
    "COUNT, false, 7, NaN"
  })
  void shouldDrawInsideTheFrameWhenARangeIsAwkward(
      Unit unit, boolean logarithmic, double first, double second) throws IOException {
    String page = HtmlReport.write(report(new Chart.Axis("x", unit, logarithmic), first, second));
    List<MatchResult> dots =
        Pattern.compile("cx=\"(.*?)\" cy=\"(.*?)\"").matcher(page).results().toList();
    assertFalse(dots.isEmpty());
    for (MatchResult dot : dots) {
      assertEquals(480, Double.parseDouble(dot.group(1)), 480);
      assertEquals(180, Double.parseDouble(dot.group(2)), 180);
    }
    assertFalse(
        page.contains("NaN")
            || page.contains("http:")
            || page.contains("https:")
            || page.contains("<script"));
  }
}
