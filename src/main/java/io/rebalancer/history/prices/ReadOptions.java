package io.rebalancer.history.prices;

import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.DecimalMark;
import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * The user's answers to what a price file leaves ambiguous. A null means auto-detect.
 *
 * @param timeZone the zone of times without an offset, which also sets the trading day
 * @param dateColumn a header or a column number from 1, as for the symbol and price columns
 */
public record ReadOptions(
    @Nullable Charset encoding,
    @Nullable DateOrder dateOrder,
    @Nullable DecimalMark decimalMark,
    @Nullable ZoneId timeZone,
    @Nullable String dateColumn,
    @Nullable String symbolColumn,
    @Nullable String priceColumn,
    boolean wide) {

  public static final ReadOptions DETECT =
      new ReadOptions(null, null, null, null, null, null, null, false);
}
