package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ActivityHoldsTest {
  private static final long LEASE = ActivityHolds.LEASE.toMillis();

  private final Map<String, byte[]> store = new HashMap<>();
  private final ActivityHolds holds = new ActivityHolds(StoredValues.of(store));

  @Test
  void shouldHoldUntilEveryPartitionIsReleased() {
    receive(0, true, 0);
    receive(1, true, 0);
    receive(0, false, 0);
    assertThat(holds.anyAt(1)).isTrue();

    receive(1, false, 1);
    assertThat(holds.anyAt(1)).isFalse();
    assertThat(store).isEmpty();
  }

  @Test
  void shouldLapseUnlessRepeated() {
    receive(0, true, 0);
    receive(0, true, 10);

    assertThat(holds.anyAt(LEASE)).isTrue();
    assertThat(holds.anyAt(LEASE + 10)).isFalse();
    assertThat(store).isEmpty();
  }

  @Test
  void shouldOutlastAStopOfAnyLength() {
    receive(0, true, 0);
    ActivityHolds restored = new ActivityHolds(StoredValues.of(store));
    store.keySet().forEach(restored::restore);

    assertThat(store.keySet()).map(StateKeyScope::of).containsOnly(StateKeyScope.ACTIVITY_HOLD);
    assertThat(restored.anyAt(9 * LEASE)).isTrue();
    assertThat(restored.anyAt(10 * LEASE)).isFalse();
  }

  @Test
  void shouldReadAndWriteVersionSixEnvelopes() {
    String hex =
        "06 000d41435449564954595f484f4c44 000174 00000002 0000000000000000 00 00 00 0000000000000004 00";
    byte[] written = HexFormat.of().parseHex(hex.replace(" ", ""));

    assertThat(ActivityHolds.envelope(new TopicPartition("t", 2), true, 4).encode())
        .isEqualTo(written);
    assertThat(Envelope.decode(written).encode()).isEqualTo(written);
  }

  private void receive(int partition, boolean held, long now) {
    Envelope sent = ActivityHolds.envelope(new TopicPartition("activity", partition), held, now);
    holds.apply(Envelope.decode(sent.encode()), now);
  }
}
