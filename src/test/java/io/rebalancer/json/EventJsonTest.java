package io.rebalancer.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Side;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventJsonTest {
  private static final long NOW = Instant.parse("2026-03-02T09:00:00Z").toEpochMilli();
  private static final long RECORD = NOW - 5;
  private static final String FILL =
      "'activityId':'a','investorId':'i','type':'FILL','symbol':'A','side':'SELL'";

  private static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(UTF_8);
  }

  private static PriceJson.Reading prices(String json) {
    return PriceJson.read(bytes(json), RECORD, NOW);
  }

  @Test
  void shouldTakeRecordsTimeAndIgnoreOtherFieldsWhenTickIsPlain() {
    assertThat(prices("{'symbol':'A','price':12.5,'bid':[1,{}],'split':1}").prices())
        .isEqualTo(PriceUpdate.of(new Tick("A", 12.5, RECORD)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'2026-03-02T10:00:00Z'", "'2026-03-02T19:00:00+09:00'", "1772445600000"})
  void shouldReadTimestampWhenItIsAnHourAheadInAnySpelling(String timestamp) {
    Tick tick =
        prices("{'symbol':'A','price':1,'timestamp':" + timestamp + "}").prices().ticks().get(0);

    assertThat(tick.timestamp()).isEqualTo(NOW + 3_600_000);
  }

  @Test
  void shouldKeepGoodPricesWhenSnapshotHasBadOnes() {
    PriceJson.Reading reading =
        prices(
            "{'prices':{'A':0,'B':2,'C':-1,'D':'x','E':null,'F':NaN,'G':1e30},'currency':'GBP'}");

    assertThat(reading.prices().ticks())
        .containsExactly(new Tick("B", 2, RECORD, "GBP", false, null));
    assertThat(reading.refused())
        .map(error -> error.substring(0, 14))
        .containsExactly(
            "price.prices.A",
            "price.prices.C",
            "price.prices.D",
            "price.prices.E",
            "price.prices.F",
            "price.prices.G");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {'symbol':'A','price':0}                                | price.price is 0, but must be a number above 0 for A
          {'symbol':'A','price':'12'}                             | without quotes
          {'symbol':'A'}                                          | price.price is missing
          {'symbol':' ','price':1}                                | price.symbol is blank
          {'price':1}                                             | price.symbol is missing
          {'prices':{}}                                           | price.prices is empty
          {'prices':{'A':0,'B':-1}}                               | price.prices.B is -1
          {'prices':{'A':1},'split':2}                            | price.split is given with prices
          {'symbol':'A','price':1,'split':2}                      | price.timestamp is missing
          {'symbol':'A','price':1,'split':0,'timestamp':1}        | price.split is 0
          {'symbol':'A','price':1,'timestamp':1772445600001}      | at most an hour ahead
          {'symbol':'A','price':1,'confirmed':'yes'}              | true or false
          []                                                      | must be an object
          """)
  void shouldNameCauseWhenPriceEventCannotBeUsed(String json, String cause) {
    assertThatThrownBy(() -> prices(json))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void shouldReadBackWhenPricesAreWritten() {
    PriceUpdate split = PriceUpdate.of(new Tick("A", 0.1, NOW, "GBP", true, new BigDecimal("1.5")));
    PriceUpdate snapshot =
        new PriceUpdate(List.of(new Tick("A", 1.0 / 3, 7), new Tick("B", 5.9e10, 7)));

    assertThat(PriceJson.read(PriceJson.write(split), 0, NOW).prices()).isEqualTo(split);
    assertThat(PriceJson.read(PriceJson.write(snapshot), 0, NOW).prices()).isEqualTo(snapshot);
  }

  @Test
  void shouldKeepEveryDigitWhenActivityIsReadAndWritten() {
    Activity fill =
        ActivityJson.read(
            bytes(
                "{" + FILL + ",'shares':3,'price':0.12345678901234567891,'tax':0.10,'venue':'X'}"),
            RECORD,
            NOW);
    Activity cash = new CashMovement("c", "i", new BigDecimal("-1e3"), NOW);

    assertThat(fill)
        .isEqualTo(
            new Fill(
                "a",
                "i",
                "A",
                Side.SELL,
                new BigDecimal(3),
                new BigDecimal("0.12345678901234567891"),
                BigDecimal.ZERO,
                new BigDecimal("0.1"),
                RECORD));
    assertThat(ActivityJson.read(ActivityJson.write(fill), 0, NOW)).isEqualTo(fill);
    assertThat(ActivityJson.read(ActivityJson.write(cash), 0, NOW)).isEqualTo(cash);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {%s,'shares':-1,'price':1}                                        | activity.shares is -1, but must be above 0
          {%s,'shares':1,'price':-1}                                        | activity.price is -1
          {%s,'shares':1,'price':1,'tax':-1}                                | activity.tax is -1
          {%s,'shares':1,'price':1,'fees':1}                                | Did you mean "fee"
          {%s,'shares':1e-50,'price':1}                                     | at most 40 decimal places
          {%s,'shares':1,'price':1,'timestamp':'2027-01-01'}                | an hour ahead
          {'investorId':'i','type':'CASH','amount':1}                       | activity.activityId is missing
          {'activityId':'a','investorId':'i','type':'CASH'}                 | activity.amount is missing
          {'activityId':'a','investorId':'i','type':'CASH','amount':1e19}   | between -1e18 and 1e18
          {'activityId':'a','investorId':'i','type':'CASH','fee':1}         | take it off the amount
          {'activityId':'a','investorId':'i','type':'CASH','taxes':30}      | activity.taxes is 30
          {'activityId':'a','investorId':'i','type':'CASH','fees':30}       | activity.fees is 30
          {'activityId':'a','investorId':'i','type':'CASH','Commission':30} | activity.Commission is 30
          {'activityId':'a','investorId':'i','type':'INTEREST'}             | one of FILL, CASH
          """)
  void shouldNameCauseWhenActivityCannotBeMeant(String json, String cause) {
    assertThatThrownBy(() -> ActivityJson.read(bytes(json.replace("%s", FILL)), RECORD, NOW))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void shouldTakeCashWhenItsChargesAreNothing() {
    String json =
        "{'activityId':'a','investorId':'i','type':'CASH','amount':200,'fees':[],'fee':0,'commission':'0.00','tax':null}";
    assertThat(ActivityJson.read(bytes(json), RECORD, NOW))
        .isEqualTo(new CashMovement("a", "i", new BigDecimal(200), RECORD));
  }
}
