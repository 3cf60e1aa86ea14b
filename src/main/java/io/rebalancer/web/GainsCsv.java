package io.rebalancer.web;

import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.web.GainsResponse.GainRow;
import java.util.List;
import java.util.Objects;

/** Realised gains as a table. */
final class GainsCsv {
  private static final List<String> COLUMNS =
      List.of(
          "investorId",
          "symbol",
          "lotId",
          "activityId",
          "acquired",
          "sold",
          "shares",
          "proceeds",
          "basis",
          "disallowedLoss",
          "gain",
          "term");

  private GainsCsv() {}

  static String write(String investorId, List<RealisedGain> gains) {
    return Csv.table(COLUMNS, gains.stream().map(gain -> cells(investorId, GainRow.of(gain))));
  }

  private static List<String> cells(String investorId, GainRow row) {
    return List.of(
        Csv.text(investorId),
        Csv.text(row.symbol()),
        Csv.text(row.lotId()),
        Csv.text(row.activityId()),
        Objects.toString(row.acquired(), ""),
        row.sold().toString(),
        Csv.number(row.shares()),
        Csv.number(row.proceeds()),
        Csv.number(row.basis()),
        Csv.number(row.disallowedLoss()),
        Csv.number(row.gain()),
        row.term().name());
  }
}
