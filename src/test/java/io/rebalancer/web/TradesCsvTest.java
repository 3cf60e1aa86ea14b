package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.FullSamples;
import io.rebalancer.model.Side;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Status;
import io.rebalancer.model.Term;
import io.rebalancer.model.Trade;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradesCsvTest {
  private static String csv(String name) {
    Trade trade = new Trade(name, Side.SELL, 2, 200, 25_000_000, 0.00001, 0);
    return TradesCsv.write(
        new Allocation(
            name,
            "m",
            Status.OPTIMAL,
            null,
            1.0,
            List.of(),
            List.of(trade),
            null,
            List.of(),
            null,
            null,
            List.of()));
  }

  @Test
  void shouldNameTheLotsOfASaleAndKeepTheirIdsAsText() {
    List<SoldLot> lots =
        List.of(
            new SoldLot("a;=1", LocalDate.of(2025, 2, 5), 60, -0.1, Term.LONG, 0),
            new SoldLot(null, null, 40, -0.2, Term.SHORT, 0));
    List<Trade> trades =
        List.of(
            new Trade("A", Side.SELL, 1, 100, 500, 0, 0, lots),
            new Trade("B", Side.BUY, 1, 1, 5, 0, 0));
    Allocation allocation =
        new Allocation(
            "ann",
            "m",
            Status.OPTIMAL,
            null,
            1.0,
            List.of(),
            trades,
            FullSamples.ALLOCATION.figures(),
            List.of(),
            null,
            null,
            List.of());

    assertThat(TradesCsv.write(allocation).lines())
        .containsExactly(
            "investorId,symbol,side,lots,shares,value,fee,tax,realisedGain,taxLots",
            "ann,A,SELL,1,100,500,0,0,-0.3,\"60 of a;'=1 (2025-02-05, LONG); 40 (undated, SHORT)\"",
            "ann,B,BUY,1,1,5,0,0,0,");
  }

  @Test
  void shouldWriteNumbersWithoutExponents() {
    assertThat(csv("BRK-B"))
        .isEqualTo(
            "investorId,symbol,side,lots,shares,value,fee,tax\r\nBRK-B,BRK-B,SELL,2,200,25000000,0.00001,0\r\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "=1+1|'=1+1",
        "+1|'+1",
        "-1|'-1",
        "@SUM(A1)|'@SUM(A1)",
        "` =1`|' =1",
        "＝1|'＝1",
        "a;=1|a;'=1",
        "`a\n=1`|`a\n'=1`",
        "a,\"b\"|a,\"b\""
      })
  void shouldEscapeANameWhenASpreadsheetWouldRunItAsAFormula(String name, String cell)
      throws IOException {
    try (CSVParser parsed = CSVParser.parse(csv(name), CSVFormat.RFC4180)) {
      assertThat(parsed.getRecords().get(1).toList()).hasSize(8).startsWith(cell, cell);
    }
  }
}
