package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.book.order.InvestorOrders;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.book.order.TrackedOrder;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Holding;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Term;
import io.rebalancer.model.YearToDate;
import io.rebalancer.store.GainsCodec;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.ViewCodec;
import io.rebalancer.testing.StoredSamples;
import java.time.Instant;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A book must open whole from the state that any earlier release wrote, and go on from there. */
class StoredFormatTest {
  private final Map<String, byte[]> samples = StoredSamples.read(StoredSamples.VERSION_1);
  private final BookFixture fixture = new BookFixture();

  @BeforeEach
  void restoreVersionOne() {
    restore(StoredSamples.VERSION_1);
  }

  private void restore(String file) {
    fixture.store.clear();
    fixture.store.putAll(StoredSamples.stateStore(file));
    fixture.now = START + 60_000;
    fixture.restart();
  }

  @Test
  void shouldKeepKeysAndContentWhenWrittenAgain() {
    assertThat(fixture.store).hasSize(15);
    fixture.store.forEach(
        (key, bytes) -> {
          StateEntry value = StateCodec.decode(bytes);
          assertThat(value.key()).isEqualTo(key);
          assertThat(StateCodec.decode(StateCodec.encode(value))).isEqualTo(value);
        });
  }

  @Test
  void shouldGoOnWhereItStoppedWhenOpened() {
    assertThat(fixture.drain().allocations).isEmpty();
    assertThat(fixture.book.marketIds()).containsExactly("m");
    assertThat(fixture.quote("B"))
        .isEqualTo(
            new MarketQuotes.Price("B", MarketQuotes.State.SUSPECT, 20, START + 2_000, 2_000.0));

    fixture
        .send(BookFixture.cash("deposit", "0.1", fixture.later()))
        .send(BookFixture.cash("new", "100", fixture.later()));

    assertThat(fixture.account().cash()).isEqualTo(9_998.85);
    assertThat(fixture.account().holdings())
        .containsExactly(new Holding("A", 10, 10.0), new Holding("C", 120, 10.0));
    assertThat(fixture.subscription().policy())
        .isEqualTo(new Policy(Policy.Publish.ALWAYS, 0.001, 0));
    assertThat(fixture.last().stamp())
        .isEqualTo(new Allocation.Stamp(6, Instant.ofEpochMilli(START + 6_000), 5, "new"));
    assertThat(fixture.last().solver().warmStarted()).isTrue();
  }

  @Test
  void shouldPublishNothingWhenStoredFingerprintIsOfSameAnswer() {
    Subscription terms = ViewCodec.decodeAccount(samples.get("account")).subscription();
    fixture.send(terms.toBuilder().account(null).policy(Policy.DEFAULT));

    assertThat(fixture.book.solves()).isEqualTo(1);
    assertThat(fixture.allocations).isEmpty();
  }

  @Test
  void shouldKeepOpenOrdersProposalAndPauseWhenOpened() {
    restore(StoredSamples.ORDERS);
    TrackedOrder first =
        ((InvestorOrders) StateCodec.decode(fixture.store.get("o/ann"))).batch().orders().get(0);
    assertThat(fixture.drain().allocations).isEmpty();
    assertThat(fixture.book.openOrders().count()).isEqualTo(2);

    fixture.send(
        BookFixture.fill("rest", Side.BUY, "A", 100, 10, fixture.later())
            .withOrderId(first.orderId()));
    assertThat(fixture.outcomes)
        .containsExactly(
            new OrderOutcome(ANN, 1, first.orderId(), OrderState.ENDED, "expired", fixture.now));

    fixture.send(new Approval("r", "bob", 1, "tess", fixture.now));
    assertThat(fixture.approvals.get(0).refusal()).contains("tess paused market m", "(lunch)");
    OrderFixture.pause(fixture, false);
    fixture.tick("A", 9.85).send(new Approval("r", "bob", 1, "tess", fixture.now));
    assertThat(fixture.approvals.get(1).orderIds()).isNotEmpty();
  }

  @Test
  void shouldKeepModelsFollowersAndAPendingChangeWhenOpened() {
    restore(StoredSamples.MODELS);
    assertThat(fixture.drain().subscription().benchmark()).isEqualTo(Map.of("B", 0.8, "C", 0.2));
    assertThat(fixture.subscription().limits().minCash()).isEqualTo(0.1);
    assertThat(fixture.subscription().gainsTax().shortTermRate()).isEqualTo(0.4);

    fixture
        .pass(BookFixture.HOUR)
        .model(
            "{'modelId': 'gone', 'weights': {'A': 1}, 'terms': {'objective': {'riskAversion': 1}}}");
    assertThat(fixture.last().investorId()).isEqualTo("bob");
    assertThat(fixture.last().capital()).isEqualTo(500);
  }

  @Test
  void shouldRememberWhoLeftAndWhatWaitsWhenOpened() {
    fixture.send(new SubscriptionUpdate(BookFixture.terms("left", "m").cash(1).build(), START));
    assertThat(fixture.accounts).doesNotContainKey("left");

    fixture.send(
        new SubscriptionUpdate(BookFixture.terms("early", "m").cash(1_000).build(), START));
    assertThat(fixture.last().capital()).isEqualTo(1_025);
    assertThat(fixture.send(BookFixture.terms("left", "m").cash(1_000)).last().stamp().sequence())
        .isEqualTo(2);
  }

  @Test
  void shouldReadViewsAndEveryRiskModelWhenOpened() {
    AccountView view = ViewCodec.decodeAccount(samples.get("account"));
    assertThat(view.subscription().investorId()).isEqualTo(ANN);
    assertThat(view.subscription().account().cash()).isEqualTo(9_898.85);
    assertThat(view.accountVersion()).isEqualTo(4);
    assertThat(ViewCodec.decodeQuotes(samples.get("quotes"))).isEqualTo(fixture.book.quotes("m"));

    Market factors = ((MarketState) StateCodec.decode(samples.get("factors"))).market();
    assertThat(factors.risk())
        .isEqualTo(
            FactorModel.of(
                new double[][] {{1.0 / 3}}, new double[][] {{0.02}}, new double[] {0.03}));
    assertThat(factors.assets()).containsExactly(new Asset("Ü", 0.07, 0.5, "Tech", true));
    assertThat(factors.guards()).isEqualTo(new Guards(60, 2, 0.5, 30.0));
    assertThat(factors.cashReturn()).isEqualTo(-0.005);
    assertThat(((MarketState) StateCodec.decode(samples.get("lots"))).market().risk())
        .isEqualTo(LotCovariance.of(new double[] {0.6}));
  }

  @Test
  void shouldReadCurrenciesAndTheDateOfATarget() {
    Map<String, byte[]> stored = StoredSamples.read(StoredSamples.CURRENCIES);
    Market market = ((MarketState) StateCodec.decode(stored.get("m/m"))).market();
    DecisionState decision = (DecisionState) StateCodec.decode(stored.get("a/ann"));

    assertThat(market.assets()).extracting(Asset::currency).containsExactly(null, "GBp");
    assertThat(market.timeZone()).isEqualTo(ZoneId.of("America/New_York"));
    assertThat(market.sellRemainders()).isTrue();
    assertThat(decision.target().taxDate()).isEqualTo(LocalDate.of(2026, 3, 2));
  }

  @Test
  void shouldFinishItsBookkeepingWhenVersionTwoIsOpened() {
    restore(StoredSamples.VERSION_2);
    fixture.drain().tick("B", 20);

    assertThat(fixture.account().holdings()).isEmpty();
    assertThat(fixture.account().cash()).isEqualTo(1_004);
    assertThat(fixture.last().stamp().lastActivityId()).isEqualTo("s");
    assertThat(fixture.quote("B").price()).isEqualTo(20);
    assertThat(fixture.rejections).isEmpty();
  }

  @Test
  void shouldShowRememberedFillsAsYearToDateWhenVersionOneIsOpened() {
    assertThat(fixture.drain().subscription().reserve()).isZero();
    assertThat(fixture.subscription().yearToDate()).isEqualTo(new YearToDate(1, 0.25, 100));
    assertThat(fixture.accounts.get(ANN).accountVersion()).isEqualTo(4);

    fixture.accounts.clear();
    assertThat(fixture.restart().drain().accounts).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {StoredSamples.VERSION_1, StoredSamples.VERSION_3})
  void shouldOpenEachHoldingAsOneUndatedLot(String file) {
    restore(file);
    fixture.send(BookFixture.cash("new", "1", fixture.later()));
    List<Holding> before = fixture.account().holdings();

    fixture.send(
        fixture.subscription().toBuilder().account(null).gainsTax(GainsTax.of(0.3, 0.2, 30)));
    assertThat(before).isNotEmpty().allMatch(holding -> holding.taxLots().isEmpty());
    assertThat(fixture.account().holdings())
        .flatExtracting(Holding::taxLots)
        .isEqualTo(
            before.stream()
                .map(
                    each ->
                        new TaxLot(
                            each.symbol() + "#1", each.shares(), each.costBasis(), null, null))
                .toList());

    fixture.send(
        BookFixture.fill(
            "sale", Side.SELL, "A", 2, before.get(0).costBasis() + 3, fixture.later()));
    assertThat(fixture.restart().subscription().yearToDate().realisedGain())
        .isCloseTo(6, within(1e-9));
    assertThat(fixture.gains())
        .extracting(RealisedGain::lotId, RealisedGain::term)
        .containsExactly(tuple("A#1", Term.SHORT));
  }

  @Test
  void shouldKeepLotsLossesAndAmendmentsWhenTaxLotsAreOpened() {
    Map<String, byte[]> values = StoredSamples.read(StoredSamples.TAX_LOTS);
    Subscription shown = ViewCodec.decodeAccount(values.get("account")).subscription();
    values.forEach(
        (key, bytes) -> {
          if (key.startsWith("gains-")) {
            fixture.report.add(GainsCodec.decode(bytes));
          }
        });
    restore(StoredSamples.TAX_LOTS);
    LedgerFixture ann = new LedgerFixture(fixture);

    ann.buy("late", "2024-03-12", 5, 9);
    assertThat(fixture.subscription()).isEqualTo(shown);
    assertThat(fixture.pages).isEmpty();
    assertThat(ann.realised()).isEqualTo(-11);

    ann.buy("new", "2024-03-13", 40, 9).send("2024-03-14", "'type': 'CANCEL', 'cancels': 'merged'");
    assertThat(ann.bases("A"))
        .containsExactly("30 at 10", "10 at 10", "20 at 10", "30 at 10", "10 at 9");
    assertThat(ann.realised()).isEqualTo(19);
    assertThat(fixture.errors()).singleElement().asString().contains("no longer remembered");
  }

  @Test
  void shouldKeepTotalsAndPlainMarketWhenVersionThreeIsOpened() {
    restore(StoredSamples.VERSION_3);
    Subscription shown =
        ViewCodec.decodeAccount(StoredSamples.read(StoredSamples.VERSION_3).get("account"))
            .subscription();

    fixture.send(BookFixture.cash("new", "-100", fixture.later()));

    assertThat(shown.reserve()).isEqualTo(700);
    assertThat(fixture.subscription().reserve()).isEqualTo(600);
    assertThat(fixture.subscription().yearToDate())
        .isEqualTo(shown.yearToDate())
        .isEqualTo(new YearToDate(11.5, 2.25, 1_100));
    assertThat(fixture.subscription().yearStart()).isEqualTo(MonthDay.of(4, 6));
    assertThat(fixture.subscription().objective().riskAversion()).isEqualTo(1);
    assertThat(((MarketState) StateCodec.decode(fixture.store.get("m/m"))).market())
        .isEqualTo(BookFixture.plain("A", "B", "C"));
    assertThat(fixture.tick("A", 11).status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().figures().loss()).isNotNull();
  }
}
