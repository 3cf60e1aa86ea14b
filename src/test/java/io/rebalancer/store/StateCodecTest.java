package io.rebalancer.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalanceTarget;
import io.rebalancer.book.decision.ShareCounts;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.model.Asset;
import io.rebalancer.model.Covariance;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Market;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  @ParameterizedTest
  @CsvSource({
    "true, , UTC, false, 1",
    "false, , UTC, false, 2",
    "true, EUR, UTC, false, 3",
    "true, , Asia/Tokyo, false, 3",
    "false, , UTC, true, 3"
  })
  void shouldWriteAMarketInTheOldestVersionThatCanHoldIt(
      boolean hasRisk, String currency, ZoneId zone, boolean sellRemainders, int version) {
    Market market =
        new Market(
            "x",
            "USD",
            0,
            List.of(new Asset("A", 0.1, 1, null, false, currency)),
            hasRisk ? Covariance.of(new double[] {0.04}) : null,
            Guards.DEFAULT,
            zone,
            sellRemainders);
    MarketState state = new MarketState("x", market, 0, 1);

    byte[] bytes = StateCodec.encode(state);

    assertThat(bytes).containsSequence(version, ValueKind.MARKET_CONTENT.tag);
    assertThat(StateCodec.decode(bytes)).isEqualTo(state);
  }

  @Test
  void shouldNameVersionWhenValueIsFromLaterRelease() {
    byte[] bytes = StateCodec.encode(ANSWER);
    bytes[0] = 3;

    assertThatThrownBy(() -> StateCodec.decode(bytes)).hasMessageContaining("format version 3");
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
