package io.rebalancer.json;

import static io.rebalancer.model.FullSamples.ALLOCATION;
import static io.rebalancer.model.FullSamples.LIMITS;
import static io.rebalancer.model.FullSamples.SUBSCRIPTION;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.market.MarketState;
import io.rebalancer.model.Charge;
import io.rebalancer.model.FullSamples;
import io.rebalancer.model.Market;
import io.rebalancer.model.MarketPrices;
import io.rebalancer.model.Problem;
import io.rebalancer.model.RiskModel;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.store.StateCodec;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** No builder, document or stored form may lose a field of the model. */
class EveryFieldTest {
  /** Each nested object once, with only its required fields. The rest read as their defaults. */
  private static final String MINIMAL_SUBSCRIPTION =
      """
      {"investorId": "x", "marketId": "x", "cash": 0, "holdings": [{"symbol": "x", "shares": 1, "taxLots": [{"shares": 1}]}],
      "targetReturn": 0, "gainsTax": {"shortTermRate": 0, "washSaleDays": 0},  "limits": {"groups": {"x": {}}, "assets": {"x": {}}},
       "objective": {"riskAversion": 1}, "yearToDate": {},
       "fees": [{"tiers": [{"rate": 0}], "power": {"coefficient": 0, "exponent": 0}}]}""";

  private static final String MINIMAL_MARKET =
      """
      {"marketId": "x", "assets": [{"symbol": "x"}]}""";

  @Test
  void shouldHaveSamplesInWhichNoFieldHasItsDefault() throws IllegalAccessException {
    Map<Field, Object> defaults = new HashMap<>();
    collectFields(SubscriptionJson.read(MINIMAL_SUBSCRIPTION.getBytes(UTF_8)), defaults);
    collectFields(MarketJson.read(MINIMAL_MARKET.getBytes(UTF_8)), defaults);
    Collection<String> unset = new TreeSet<>();
    Collection<String> set = new TreeSet<>();
    for (Object sample :
        List.of(
            SUBSCRIPTION,
            FullSamples.WITH_RELATIVE_GAP,
            FullSamples.markets().get(0),
            ALLOCATION)) {
      Map<Field, Object> values = new HashMap<>();
      collectFields(sample, values);
      values.forEach(
          (field, value) ->
              (isBlank(value) || value.equals(defaults.get(field)) ? unset : set)
                  .add(field.getDeclaringClass().getSimpleName() + "." + field.getName()));
    }
    unset.removeAll(set);

    assertThat(unset).as("In FullSamples, set these to a value other than the default").isEmpty();
  }

  @Test
  void shouldKeepEveryFieldThroughToBuilder() {
    assertNoFieldLost(LIMITS.toBuilder().build(), LIMITS, "Limits.toBuilder and Builder.build");
    for (Subscription sample : FullSamples.SUBSCRIPTIONS) {
      assertNoFieldLost(
          sample.toBuilder().build(), sample, "Subscription.toBuilder and Builder.build");
    }
  }

  /** A charge has no {@code toBuilder}, so this calls the builder's method for each component. */
  @Test
  void shouldBuildEveryFieldOfACharge() throws ReflectiveOperationException {
    Charge charge = FullSamples.charge(Side.SELL);
    Charge.Builder builder = Charge.builder();
    for (RecordComponent component : Charge.class.getRecordComponents()) {
      Charge.Builder.class
          .getMethod(component.getName(), component.getType())
          .invoke(builder, component.getAccessor().invoke(charge));
    }

    assertNoFieldLost(builder.build(), charge, "Charge.Builder");
  }

  @Test
  void shouldKeepEveryFieldOfASubscriptionThroughJson() {
    for (Subscription sample : FullSamples.SUBSCRIPTIONS) {
      assertNoFieldLost(
          SubscriptionJson.read(SubscriptionJson.write(sample)),
          sample,
          "SubscriptionJson, ChargeJson, or for a limit the table in model.limit");
    }
  }

  @Test
  void shouldKeepTheDateTheLocalPricesAndTheRatesOfAProblemThroughJson() {
    MarketPrices prices =
        MarketPrices.of(
                FullSamples.markets().get(0), Map.of("ACME", 2.5, "BOLT", 35.0, "HKD/USD", 0.125))
            .on(LocalDate.of(2026, 3, 2));

    Problem copy = ProblemJson.read(ProblemJson.write(Problem.of(prices, SUBSCRIPTION)));

    assertNoFieldLost(copy.prices(), prices, "ProblemJson");
  }

  @Test
  void shouldKeepEveryFieldOfAMarketThroughJson() {
    for (Market market : FullSamples.markets()) {
      assertNoFieldLost(MarketJson.read(MarketJson.write(market)), market, "MarketJson");
    }
  }

  @Test
  void shouldKeepEveryFieldOfAMarketThroughTheStoredForm() {
    for (Market market : FullSamples.markets()) {
      MarketState state = new MarketState(market.marketId(), market, 5, 2);

      assertNoFieldLost(StateCodec.decode(StateCodec.encode(state)), state, "MarketFormat");
    }
  }

  @Test
  void shouldKeepEveryFieldOfAnAllocationThroughJsonAndStamping() {
    assertNoFieldLost(
        AllocationJson.read(AllocationJson.write(ALLOCATION)),
        ALLOCATION,
        "AllocationWriter and AllocationJson");
    assertNoFieldLost(
        ALLOCATION.stamped(ALLOCATION.stamp(), ALLOCATION.warnings()),
        ALLOCATION,
        "Allocation.stamped");
    assertNoFieldLost(
        ALLOCATION.explained(ALLOCATION.explanation(), ALLOCATION.tolerated()),
        ALLOCATION,
        "Allocation.explained");
  }

  /** Compares field by field, since a hand-written {@code equals} can forget a field too. */
  private static void assertNoFieldLost(Object copy, Object original, String where) {
    assertThat(copy)
        .as("Add the field that differs to %s", where)
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(original);
  }

  /** Walks a value of the model and those in it. A list or map stands for its first element. */
  private static void collectFields(Object value, Map<Field, Object> found)
      throws IllegalAccessException {
    if (isBlank(value) || value instanceof Enum || value instanceof RiskModel) {
      return;
    }
    if (value instanceof Map<?, ?> map) {
      collectFields(map.values(), found);
    } else if (value instanceof Collection<?> items) {
      collectFields(items.iterator().next(), found);
    } else if (value.getClass().getPackageName().equals(Market.class.getPackageName())) {
      for (Field field : value.getClass().getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          found.put(field, field.get(value));
          collectFields(field.get(value), found);
        }
      }
    }
  }

  private static boolean isBlank(Object value) {
    return value == null
        || value.equals(false)
        || (value instanceof Number number && number.doubleValue() == 0)
        || (value instanceof Collection<?> items && items.isEmpty())
        || (value instanceof Map<?, ?> map && map.isEmpty());
  }
}
