package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.order.OrderStanding;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class OrderStandingHeaderTest {
  private static final OrderStanding STANDING =
      new OrderStanding(1772443800000L, 3, 1772443700000L);

  @Test
  void shouldReadBackAStandingAndWriteNothingForAnAccountWithoutOrders() {
    assertThat(OrderStandingHeader.read(OrderStandingHeader.of(STANDING))).isEqualTo(STANDING);
    assertThat(OrderStandingHeader.of(OrderStanding.NONE)).isEmpty();
  }

  @Test
  void shouldReadThisVersionAndALaterOneAndIgnoreAnyOtherText() {
    assertThat(read("1 1772443800000 3 1772443700000")).isEqualTo(STANDING);
    assertThat(read("2 1772443800000 3 1772443700000 more")).isEqualTo(STANDING);
    assertThat(read("1 soon")).isEqualTo(OrderStanding.NONE);
  }

  private static OrderStanding read(String text) {
    return OrderStandingHeader.read(
        new RecordHeaders().add("Rebalancer-Orders", text.getBytes(US_ASCII)));
  }
}
