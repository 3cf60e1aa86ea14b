package io.rebalancer.web.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketQuotes.Price;
import io.rebalancer.book.market.MarketQuotes.State;
import io.rebalancer.book.order.OrderStanding;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Market;
import io.rebalancer.model.Status;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.AllocationSummary;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules that depend on the clock. The account has 500 in cash, 300 of A and 200 of B. */
class AccountReviewTest {
  private static final long NOON = Instant.parse("2026-04-05T12:00:00Z").toEpochMilli();
  private static final long MINUTE = 60_000;
  private static final Market MARKET =
      MarketJson.read(
          bytes(
              """
              {"marketId": "m", "currency": "USD", "guards": {"maxStaleShare": 0.5, "maxSilenceSeconds": 60},
               "assets": [{"symbol": "A"}, {"symbol": "B", "currency": "EUR"}, {"symbol": "C"}]}"""));
  private static final String ACCOUNT =
      """
      {"investorId": "ann", "marketId": "m", "cash": 500, "accountAsOf": "2026-04-01T00:00:00Z",
       "holdings": [{"symbol": "A", "shares": 30, "taxLots": [{"shares": 10}, {"shares": 20}]},
                    {"symbol": "B", "shares": 10}],
       "benchmark": {"A": 0.3, "C": 0.7}, "policy": {"orders": "APPROVE"}%s}""";
  private static final String TRADES =
      """
      {"accountVersion": 4, "fees": 3, "taxes": 1, "gainsTax": -2, "explanation": {"benefit": 8},
       "positions": [{"symbol": "A", "shares": 30, "price": 10, "value": 300},
                     {"symbol": "C", "shares": 14, "price": 50, "value": 700}],
       "trades": [{"symbol": "B", "shares": 10, "value": 200, "taxLots": [{"shares": 4}]},
                  {"symbol": "C", "shares": 14, "value": 700}],
       "warnings": [%s]}""";

  private String moreTerms = "";
  private String warnings = "";
  private long accountVersion = 4;
  private OrderStanding orders = OrderStanding.NONE;
  private double priceOfA = 10;
  private double rate = 1.25;
  private long rateAge;
  private State rateState = State.GOOD;
  private boolean silent;

  @Test
  void shouldOfferTheAllocationsFiguresForApproval() {
    AccountReview review = reviewAt(NOON);

    assertThat(review.approval())
        .isEqualTo(new ApprovalRow("ann", 7, "m", null, "USD", null, 8, 3, 1, -2, 2, 900));
    assertThat(review.row())
        .isEqualTo(
            new AccountRow(
                "ann",
                "m",
                null,
                "USD",
                Status.OPTIMAL,
                TradingStage.TO_APPROVE,
                true,
                1000,
                500,
                0.7,
                List.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "60,  10,    1.25,   0,",
    "61,  10,    1.25,   0, APPROVAL_EXPIRED",
    "0,   10.1,  1.2375, 5,",
    "0,   10.11, 1.25,   0, APPROVAL_EXPIRED",
    "0,   10,    1.237,  0, APPROVAL_EXPIRED",
    "0,   10,    1.25,   6, PRICE_TOO_OLD"
  })
  void shouldAwaitApprovalJustWhileTheGuardsAllowOne(
      int minutesLater, double priceOfA, double rate, int rateMinutesOld, AttentionReason reason) {
    this.priceOfA = priceOfA;
    this.rate = rate;
    rateAge = rateMinutesOld * MINUTE;
    long now = NOON + minutesLater * MINUTE;

    assertThat(reasonsAt(now)).isEqualTo(reason == null ? List.of() : List.of(reason));
    assertThat(reviewAt(now).approval() != null).isEqualTo(reason == null);
  }

  @Test
  void shouldNotOfferTradesThatAreForAnEarlierAccountOrAwaitASearch() {
    accountVersion = 5;
    assertThat(reviewAt(NOON).approval()).isNull();

    accountVersion = 4;
    warnings = "\"No orders go out for these trades, since a longer search may find better.\"";
    assertThat(reviewAt(NOON).approval()).isNull();
    assertThat(reasonsAt(NOON)).isEmpty();
  }

  @Test
  void shouldNameAStaleRateAndASilentFeed() {
    rateState = State.STALE;
    assertThat(reviewAt(NOON).row().attention().get(0).message()).startsWith("It holds B, ");
    assertThat(reviewAt(NOON).approval()).isNull();

    rateState = State.GOOD;
    silent = true;
    assertThat(reasonsAt(NOON)).containsExactly(AttentionReason.MARKET_HALTED);
    assertThat(reviewAt(NOON).approval()).isNull();
  }

  @Test
  void shouldReportOrdersOnlyOnceTheyStayOpenOrKeepFailing() {
    orders = new OrderStanding(NOON, 2, NOON);
    assertThat(reasonsAt(NOON + 15 * MINUTE)).isEmpty();
    assertThat(reasonsAt(NOON + 16 * MINUTE)).containsExactly(AttentionReason.ORDERS_OVERDUE);

    orders = new OrderStanding(0, 3, NOON);
    assertThat(reasonsAt(NOON)).containsExactly(AttentionReason.ORDERS_UNFILLED);
    orders = new OrderStanding(0, 3, NOON - 24 * 60 * MINUTE);
    assertThat(reasonsAt(NOON)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"100, 99, true", "100, 98, false", "0, 0, false", "0, 1, true"})
  void shouldReportABudgetUntilTheAccountsOwnYearEnds(double budget, double used, boolean usedUp) {
    moreTerms =
        """
        , "yearStart": "04-06", "limits": {"perYear": {"turnover": %s}}, "yearToDate": {"turnover": %s}"""
            .formatted(budget, used);
    long midnight = NOON + 12 * 60 * MINUTE;

    assertThat(reasonsAt(midnight - 1).contains(AttentionReason.BUDGET_USED)).isEqualTo(usedUp);
    assertThat(reasonsAt(midnight)).doesNotContain(AttentionReason.BUDGET_USED);
  }

  @Test
  void shouldReadARowBackAsItWasSentToAnotherInstance() {
    rateState = State.MISSING;
    AccountRow row = reviewAt(NOON).row();

    assertThat(row.value()).isNaN();
    assertThat(Json.read(Json.write(row), AccountRow.class)).isEqualTo(row);
  }

  private List<AttentionReason> reasonsAt(long now) {
    return reviewAt(now).row().attention().stream().map(AccountRow.Attention::reason).toList();
  }

  private AccountReview reviewAt(long now) {
    SymbolTable symbols = new SymbolTable();
    AccountView account =
        new AccountView(
            SubscriptionJson.read(bytes(ACCOUNT.formatted(moreTerms))), accountVersion, null);
    DeskEntry entry =
        new DeskEntry(
            "ann",
            AccountScan.read(ViewCodec.encode(account), symbols, terms -> terms),
            new AllocationSummary("ann", "m", Status.OPTIMAL, 7, null, 1000, 0, 0, 0),
            AllocationScan.readTrades(bytes(TRADES.formatted(warnings)), NOON, symbols),
            orders);
    List<Price> prices =
        List.of(
            new Price("A", State.GOOD, priceOfA, now, null),
            new Price("B", State.GOOD, 16, now, null),
            new Price("C", State.GOOD, 50, now, null),
            new Price("EUR/USD", rateState, rate, now - rateAge, null));
    MarketQuotes quotes = new MarketQuotes("m", 1, prices, Instant.ofEpochMilli(now), silent);
    return new AccountReview(
        entry, new DeskMarket(MARKET, quotes, false, symbols, now), any -> true, now);
  }

  private static byte[] bytes(String json) {
    return json.getBytes(UTF_8);
  }
}
