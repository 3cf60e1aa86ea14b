package io.rebalancer.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalanceTarget;
import io.rebalancer.book.decision.ShareCounts;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Market;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StateCodecTest {
  private static final DecisionState ANSWER =
      new DecisionState(
          "ann",
          7,
          -3,
          2,
          9,
          Long.MIN_VALUE,
          true,
          shares(300),
          new RebalanceTarget(4, -7, 1, 1, shares(200), shares(300), LocalDate.of(2026, 3, 2)));

  private static ShareCounts shares(double... counts) {
    String[] symbols = new String[counts.length];
    Arrays.setAll(symbols, i -> "S" + i);
    return new ShareCounts(symbols, counts);
  }

  @Test
  void shouldKeepEveryBitWhenNumbersAreOfAnyKind() {
    Random random = new Random(1);
    double[] numbers = new double[20_000];
    Arrays.setAll(
        numbers,
        i ->
            i % 2 == 0
                ? Double.longBitsToDouble(random.nextLong())
                : (random.nextLong() >> random.nextInt(64)) / Math.pow(10, random.nextInt(16)));
    numbers[0] = -0.0;
    numbers[1] = Double.POSITIVE_INFINITY;
    DecisionState answer =
        new DecisionState(
            "名", Long.MAX_VALUE, Long.MIN_VALUE, 0, -1, 1, false, shares(numbers), null);

    assertThat(StateCodec.decode(StateCodec.encode(answer))).isEqualTo(answer);
  }

  @Test
  void shouldKeepBothTargetsWhenOneDiffersFromOptimum() {
    assertThat(StateCodec.decode(StateCodec.encode(ANSWER))).isEqualTo(ANSWER);
  }

  @Test
  void shouldGiveOneInstanceWhenSameMarketIsDecodedForSeveralBooks() {
    List<Market> decoded = new ArrayList<>();
    for (double variance : new double[] {0.04, 0.04, 0.05}) {
      Market market =
          new Market("m", List.of(new Asset("A", 0.1, 1)), Covariance.of(new double[] {variance}));
      byte[] bytes = StateCodec.encode(new MarketState("m", market, decoded.size(), 1));
      decoded.add(((MarketState) StateCodec.decode(bytes)).market());
    }

    assertThat(decoded.get(1)).isSameAs(decoded.get(0));
    assertThat(decoded.get(2).risk()).isEqualTo(Covariance.of(new double[] {0.05}));
  }

  @Test
  void shouldNameVersionWhenValueIsFromLaterRelease() {
    byte[] bytes = StateCodec.encode(ANSWER);
    bytes[0] = 2;

    assertThatThrownBy(() -> StateCodec.decode(bytes)).hasMessageContaining("format version 2");
  }

  @Test
  void shouldRefuseValueWhenItIsCutOrGoesOn() {
    byte[] whole = StateCodec.encode(ANSWER);
    for (int length = 0; length <= whole.length + 1; length++) {
      byte[] bytes = Arrays.copyOf(whole, length);
      if (length != whole.length) {
        assertThatThrownBy(() -> StateCodec.decode(bytes)).hasMessageContaining("damaged");
      }
    }
  }
}
