package io.rebalancer.history.prices;

import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What settles a file that is ambiguous. A null leaves the matter to the file.
 *
 * @param timeZone of times that carry no offset, and in which days are counted
 * @param dateColumn a header or a number from 1, like the other two columns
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

  /** The order of day, month and year in a date of three numbers. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** What stands before a number's fraction. */
  public enum DecimalMark {
    POINT,
    COMMA
  }
}
