package io.rebalancer.web.desk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rebalancer.book.order.OrderManager;
import io.rebalancer.book.order.OrderPlan;
import io.rebalancer.web.desk.AllocationDigest.UnsentTrades;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the digest of one published allocation. */
final class AllocationScan {
  private final Map<String, Double> positionPrices = new LinkedHashMap<>();
  private final Map<String, Double> tradePrices = new LinkedHashMap<>();
  private @Nullable String diagnosis;
  private long accountVersion;
  private boolean withheld;
  private @Nullable String serviceFault;
  private double turnover;
  private double benefit = Double.NaN;
  private double fees;
  private double taxes;
  private double gainsTax = Double.NaN;
  private String symbol = "";
  private double shares;
  private double price;
  private double value;

  private AllocationScan(byte[] allocation) {
    DocumentScan.fieldsOf(allocation, this::field);
  }

  /** For an allocation with no target. A fault of a market or a model is the same for many. */
  static AllocationDigest readFault(byte[] allocation) {
    String diagnosis = new AllocationScan(allocation).diagnosis;
    return new AllocationDigest(diagnosis == null ? null : diagnosis.intern(), false, null);
  }

  /**
   * For an account whose orders are off. A search of the text is far cheaper than parsing it, and
   * cannot match inside a string, where the quotes would be escaped.
   */
  static AllocationDigest readProposal(byte[] allocation) {
    return new String(allocation, ISO_8859_1).contains("\"trades\":[{")
        ? AllocationDigest.PROPOSAL_ONLY
        : AllocationDigest.PLAIN;
  }

  static AllocationDigest readTrades(byte[] allocation, long publishedAt, SymbolTable symbols) {
    AllocationScan scan = new AllocationScan(allocation);
    return scan.tradePrices.isEmpty()
        ? AllocationDigest.PLAIN
        : new AllocationDigest(null, true, scan.trades(publishedAt, symbols));
  }

  private void field(DocumentScan scan, String field) throws IOException {
    switch (field) {
      case "accountVersion" -> accountVersion = scan.whole();
      case "fees" -> fees = scan.number();
      case "taxes" -> taxes = scan.number();
      case "gainsTax" -> gainsTax = scan.number();
      case "explanation" -> scan.field("benefit", amount -> benefit = amount.number());
      case "positions" -> scan.items(this::position);
      case "trades" -> scan.items(this::trade);
      case "diagnosis" -> scan.field("message", message -> diagnosis = message.text());
      case "warnings" -> scan.items(each -> warning(each.text()));
      default -> {}
    }
  }

  private void warning(String text) {
    if (OrderPlan.withholdsOrders(text)) {
      withheld = true;
      serviceFault = OrderManager.isServiceFault(text) ? text.intern() : null;
    }
  }

  private void position(DocumentScan position) throws IOException {
    position.fields(this::lineField);
    positionPrices.put(symbol, price);
  }

  /** A trade states no price, and one that sells a whole holding leaves no position that does. */
  private void trade(DocumentScan trade) throws IOException {
    trade.fields(this::lineField);
    turnover += value;
    tradePrices.put(symbol, value / shares);
  }

  private void lineField(DocumentScan scan, String field) throws IOException {
    switch (field) {
      case "symbol" -> symbol = scan.text();
      case "shares" -> shares = scan.number();
      case "price" -> price = scan.number();
      case "value" -> value = scan.number();
      default -> {}
    }
  }

  private UnsentTrades trades(long publishedAt, SymbolTable symbols) {
    PackedAmounts.Builder traded = new PackedAmounts.Builder();
    PackedAmounts.Builder kept = new PackedAmounts.Builder();
    tradePrices.forEach(
        (name, implied) ->
            traded.add(symbols.number(name), positionPrices.getOrDefault(name, implied)));
    positionPrices.keySet().removeAll(tradePrices.keySet());
    positionPrices.forEach((name, stated) -> kept.add(symbols.number(name), stated));
    return new UnsentTrades(
        accountVersion,
        publishedAt,
        withheld,
        serviceFault,
        tradePrices.size(),
        turnover,
        benefit,
        fees,
        taxes,
        gainsTax,
        traded.build(),
        kept.build());
  }
}
