package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rebalancer.book.order.OrderStanding;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The header of an allocation that tells the API's view how the investor's orders stand. As a
 * header it needs no topic, and an older instance ignores it. Its text is a version and the three
 * numbers, to which a later version may only add.
 */
public final class OrderStandingHeader {
  private static final String NAME = "Rebalancer-Orders";
  private static final Pattern FORM =
      Pattern.compile("\\d+ (\\d{1,18}) (\\d{1,9}) (\\d{1,18})( .*)?");

  private OrderStandingHeader() {}

  static Headers of(OrderStanding orders) {
    Headers headers = new RecordHeaders();
    if (orders.equals(OrderStanding.NONE)) {
      return headers;
    }
    String text =
        "1 " + orders.openSince() + " " + orders.failedBatches() + " " + orders.notBefore();
    return headers.add(NAME, text.getBytes(US_ASCII));
  }

  public static OrderStanding read(Headers headers) {
    Header header = headers.lastHeader(NAME);
    if (header == null || header.value() == null) {
      return OrderStanding.NONE;
    }
    Matcher parts = FORM.matcher(new String(header.value(), US_ASCII));
    return parts.matches()
        ? new OrderStanding(
            Long.parseLong(parts.group(1)),
            Integer.parseInt(parts.group(2)),
            Long.parseLong(parts.group(3)))
        : OrderStanding.NONE;
  }
}
