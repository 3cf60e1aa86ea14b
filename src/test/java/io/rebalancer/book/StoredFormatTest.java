package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.market.MarketState;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Asset;
import io.rebalancer.model.FactorModel;
import io.rebalancer.model.Guards;
import io.rebalancer.model.Holding;
import io.rebalancer.model.LotCovariance;
import io.rebalancer.model.Market;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Subscription;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.ViewCodec;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * State that the first release wrote must open whole in every later one. The fixture is never
 * written again: a new format version gets a new one beside it.
 */
class StoredFormatTest {
  private final Map<String, byte[]> fixture = new TreeMap<>();
  private final BookFixture rig = new BookFixture();

  @BeforeEach
  void restoreVersionOne() throws IOException {
    restore("stored-version-1.properties");
  }

  private void restore(String file) throws IOException {
    fixture.clear();
    rig.store.clear();
    Properties lines = new Properties();
    try (InputStream in = getClass().getResourceAsStream(file)) {
      lines.load(in);
    }
    lines.forEach(
        (key, value) -> fixture.put((String) key, Base64.getDecoder().decode((String) value)));
    fixture.forEach(
        (key, value) -> rig.store.compute(key, (same, none) -> key.contains("/") ? value : null));
    rig.now = START + 60_000;
    rig.restart();
  }

  @Test
  void shouldKeepKeysAndContentWhenWrittenAgain() {
    assertThat(rig.store).hasSize(15);
    rig.store.forEach(
        (key, bytes) -> {
          StateEntry value = StateCodec.decode(bytes);
          assertThat(value.key()).isEqualTo(key);
          assertThat(StateCodec.decode(StateCodec.encode(value))).isEqualTo(value);
        });
  }

  @Test
  void shouldGoOnWhereItStoppedWhenOpened() {
    assertThat(rig.drain().allocations).isEmpty();
    assertThat(rig.book.marketIds()).containsExactly("m");
    assertThat(rig.quote("B"))
        .isEqualTo(
            new MarketQuotes.Price("B", MarketQuotes.State.SUSPECT, 20, START + 2_000, 2_000.0));

    rig.send(BookFixture.cash("deposit", "0.1", rig.later()))
        .send(BookFixture.cash("new", "100", rig.later()));

    assertThat(rig.account().cash()).isEqualTo(9_998.85);
    assertThat(rig.account().holdings())
        .containsExactly(new Holding("A", 10, 10.0), new Holding("C", 120, 10.0));
    assertThat(rig.subscription().policy()).isEqualTo(new Policy(Policy.Publish.ALWAYS, 0.001, 0));
    assertThat(rig.last().stamp())
        .isEqualTo(new Allocation.Stamp(6, Instant.ofEpochMilli(START + 6_000), 5, "new"));
    assertThat(rig.last().solver().warmStarted()).isTrue();
  }

  @Test
  void shouldPublishNothingWhenStoredFingerprintIsOfSameAnswer() {
    Subscription terms = ViewCodec.decodeAccount(fixture.get("account")).subscription();
    rig.send(terms.toBuilder().account(null).policy(Policy.DEFAULT));

    assertThat(rig.book.solves()).isEqualTo(1);
    assertThat(rig.allocations).isEmpty();
  }

  @Test
  void shouldRememberWhoLeftAndWhatWaitsWhenOpened() {
    rig.send(new SubscriptionUpdate(BookFixture.terms("left", "m").cash(1).build(), START));
    assertThat(rig.accounts).isEmpty();

    rig.send(new SubscriptionUpdate(BookFixture.terms("early", "m").cash(1_000).build(), START));
    assertThat(rig.last().capital()).isEqualTo(1_025);
    assertThat(rig.send(BookFixture.terms("left", "m").cash(1_000)).last().stamp().sequence())
        .isEqualTo(2);
  }

  @Test
  void shouldReadViewsAndEveryRiskModelWhenOpened() {
    AccountView view = ViewCodec.decodeAccount(fixture.get("account"));
    assertThat(view.subscription().investorId()).isEqualTo(ANN);
    assertThat(view.subscription().account().cash()).isEqualTo(9_898.85);
    assertThat(view.accountVersion()).isEqualTo(4);
    assertThat(ViewCodec.decodeQuotes(fixture.get("quotes"))).isEqualTo(rig.book.quotes("m"));

    Market factors = ((MarketState) StateCodec.decode(fixture.get("factors"))).market();
    assertThat(factors.risk())
        .isEqualTo(
            FactorModel.of(
                new double[][] {{1.0 / 3}}, new double[][] {{0.02}}, new double[] {0.03}));
    assertThat(factors.assets()).containsExactly(new Asset("Ü", 0.07, 0.5, "Tech", true));
    assertThat(factors.guards()).isEqualTo(new Guards(60, 2, 0.5, 30.0));
    assertThat(factors.cashReturn()).isEqualTo(-0.005);
    assertThat(((MarketState) StateCodec.decode(fixture.get("lots"))).market().risk())
        .isEqualTo(LotCovariance.of(new double[] {0.6}));
  }

  @Test
  void shouldFinishItsBookkeepingWhenVersionTwoIsOpened() throws IOException {
    restore("stored-version-2.properties");
    rig.drain().tick("B", 20);

    assertThat(rig.account().holdings()).isEmpty();
    assertThat(rig.account().cash()).isEqualTo(1_004);
    assertThat(rig.last().stamp().lastActivityId()).isEqualTo("s");
    assertThat(rig.quote("B").price()).isEqualTo(20);
    assertThat(rig.rejections).isEmpty();
  }
}
