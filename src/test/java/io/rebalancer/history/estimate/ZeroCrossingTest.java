package io.rebalancer.history.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.history.Histories;
import io.rebalancer.history.prices.PriceFiles;
import io.rebalancer.history.prices.PriceTable;
import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZeroCrossingTest {
  private static final int ROWS = 300;
  private static final double[][] WALK = Histories.randomWalks(ROWS, 1, 3);

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 40, 150, 280})
  void shouldRefuseAHistoryThatWasAdjustedBySubtraction(int negativeRows) {
    assertThatThrownBy(() -> closes(read(adjusted(negativeRows))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("A", "subtract", "ratio");
  }

  @Test
  void shouldLeaveOutOnlyTheAssetThatPassesThroughZero() throws IOException {
    PriceTable table = closes(read(adjusted(10), ZeroCrossingTest::price)).table();

    assertThat(table.symbols()).containsExactly("B");
    assertThat(table.price(ROWS - 1, 0)).isEqualTo(price(ROWS - 1));
    assertThat(notes).anyMatch(note -> note.startsWith("A: ") && note.contains("subtract"));
  }

  @Test
  void shouldWarnWhenOnlyLaterRowsAreUsed() throws IOException {
    PriceTable table = read(adjusted(10));

    assertThat(closes(table.slice(table.rows() - 50, table.rows())).table().rows()).isEqualTo(50);
    assertThat(notes).anyMatch(note -> note.contains("subtract") && note.contains("overstated"));
  }

  @Test
  void shouldKeepAssetsWhoseNegativePricesArePlaceholdersOrOutliers() throws IOException {
    PriceTable table =
        read(
            row -> row % 20 == 5 ? -1 : price(row),
            row -> row % 20 < 3 ? -price(row) : price(row), // CRSP marks a mid price by its sign.
            row -> row == 100 ? -37.63 : price(row),
            row -> row < 30 ? 0 : price(row));

    assertThat(closes(table).table().symbols()).containsExactly("A", "B", "C", "D");
    assertThat(notes).noneMatch(note -> note.contains("subtract"));
  }

  private static double price(int row) {
    return WALK[row][0];
  }

  private static IntToDoubleFunction adjusted(int negativeRows) {
    double[] sorted = Arrays.stream(WALK).mapToDouble(row -> row[0]).sorted().toArray();
    return row -> price(row) - sorted[negativeRows - 1] - 0.01;
  }

  private ClosingPrices closes(PriceTable table) {
    return ClosingPrices.of(table, null, notes::add);
  }

  private PriceTable read(IntToDoubleFunction... columns) throws IOException {
    StringBuilder text = new StringBuilder("date,A,B,C,D".substring(0, 4 + 2 * columns.length));
    for (int row = 0; row < ROWS; row++) {
      text.append('\n').append(LocalDate.of(2024, 1, 1).plusDays(row));
      for (IntToDoubleFunction column : columns) {
        text.append(String.format(Locale.ROOT, ",%.2f", column.applyAsDouble(row)));
      }
    }
    return PriceFiles.read(Files.writeString(folder.resolve("prices.csv"), text));
  }
}
