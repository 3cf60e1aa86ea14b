package io.rebalancer.web;

import io.rebalancer.model.Allocation;
import io.rebalancer.model.SoldLot;
import io.rebalancer.model.Trade;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** An allocation's trades as a table. */
final class TradesCsv {
  private static final List<String> COLUMNS =
      List.of("investorId", "symbol", "side", "lots", "shares", "value", "fee", "tax");
  private static final List<String> GAINS_COLUMNS = List.of("realisedGain", "taxLots");

  private TradesCsv() {}

  static String write(Allocation allocation) {
    boolean taxesGains = allocation.figures() != null && allocation.figures().gainsTax() != null;
    List<String> columns = new ArrayList<>(COLUMNS);
    if (taxesGains) {
      columns.addAll(GAINS_COLUMNS);
    }
    return Csv.table(
        columns,
        allocation.trades().stream()
            .map(trade -> cells(allocation.investorId(), trade).subList(0, columns.size())));
  }

  private static List<String> cells(String investorId, Trade trade) {
    return List.of(
        Csv.text(investorId),
        Csv.text(trade.symbol()),
        trade.side().name(),
        Csv.number(trade.lots()),
        Csv.number(trade.shares()),
        Csv.number(trade.value()),
        Csv.number(trade.fee()),
        Csv.number(trade.tax()),
        Csv.number(gain(trade.taxLots())),
        Csv.taxLots(trade.taxLots()));
  }

  private static double gain(List<SoldLot> lots) {
    return lots.stream()
        .map(lot -> BigDecimal.valueOf(lot.gain()))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }
}
