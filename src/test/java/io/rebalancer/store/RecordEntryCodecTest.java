package io.rebalancer.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.MarketPause;
import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.store.RecordEntry.FilledShares;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.RecordedDecision;
import io.rebalancer.store.RecordEntry.RecordedGap;
import io.rebalancer.store.RecordEntry.RecordedMarket;
import io.rebalancer.store.RecordEntry.RecordedOutcome;
import io.rebalancer.store.RecordEntry.RecordedPart;
import io.rebalancer.store.RecordEntry.RecordedPause;
import io.rebalancer.store.RecordEntry.RecordedStatus;
import io.rebalancer.store.RecordEntry.RecordedUntrackedEnd;
import io.rebalancer.store.RecordEntry.SourceOffset;
import io.rebalancer.testing.StoredSamples;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordEntryCodecTest {
  /** In the order of the samples' keys. */
  static final List<RecordEntry> MEANINGS =
      List.of(
          new RecordedMarket("ab12", "toy", "{\"marketId\":\"toy\"}"),
          new RecordedDecision(
              "ab12",
              new DecisionCause(DecisionCause.CauseType.ACTIVITY, "f1", "activity", 2, 41, 1_000),
              "tom",
              2_000,
              "{\"sequence\":7}",
              "{\"prices\":{}}",
              List.of("{\"orderId\":\"o1\"}", "{\"orderId\":\"o2\"}")),
          new RecordedOutcome(new OrderOutcome("ann", 7, "o1", OrderState.ENDED, "halted", 3_000)),
          new RecordedActivity(
              "activity/2/42/2500",
              "ann",
              "FILL",
              "BOOKED",
              2_400,
              2_600,
              "f2",
              "tom",
              new SourceOffset("activity", 2, 42),
              "o1",
              new FilledShares("A", "BUY", new BigDecimal("2.5"), false),
              "{\"activityId\":\"f2\"}"),
          new RecordedStatus("subscriptions/0/3/500", "REFUSED"),
          new RecordedPause(new MarketPause("toy", true, "tom", "news", 4_000)),
          new RecordedPart("k", 1, 3, ByteBuffer.wrap(new byte[] {0, 1, -1})),
          new RecordedUntrackedEnd("k", "ann", "o1", "lost", 4_000),
          new RecordedGap("Lost."));

  @Test
  void shouldKeepTheMeaningOfASampleOfEachType() {
    assertThat(StoredSamples.read(StoredSamples.RECORD).values())
        .map(RecordEntryCodec::decode)
        .isEqualTo(MEANINGS);
    assertThat(MEANINGS.stream().<Class<?>>map(Object::getClass))
        .containsExactlyInAnyOrder(RecordEntry.class.getPermittedSubclasses());
  }

  @Test
  void shouldKeepEachPartWithinTheLimit() {
    RecordEntry entry = new RecordedMarket("v", "toy", "é".repeat(500));
    byte[] whole = RecordEntryCodec.encode(entry);

    for (int limit = 100; limit < whole.length; limit++) {
      ByteBuffer joined = ByteBuffer.allocate(whole.length);
      for (byte[] value : RecordEntryCodec.encode(entry, limit)) {
        assertThat(value.length).isLessThanOrEqualTo(limit);
        joined.put(((RecordedPart) RecordEntryCodec.decode(value)).content());
      }
      assertThat(joined.array()).isEqualTo(whole);
    }
    assertThat(RecordEntryCodec.encode(entry, whole.length)).containsExactly(whole);
  }
}
