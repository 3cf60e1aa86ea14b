package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.ANN;
import static io.rebalancer.book.BookFixture.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.book.event.Approval;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.ModelDeletion;
import io.rebalancer.book.event.ModelUpdate;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.json.ModelJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Trade;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.ModelPortfolio;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Accounts that follow models. */
class ModelsTest {
  private static final String TERMS = "'objective': {'riskAversion': 1}, 'fees': [{'perOrder': 1}]";
  private static final String FOLLOWS = "'modelId': 'core', 'cash': 10000";

  private static final String WASH_RULE =
      ", 'gainsTax': {'shortTermRate': 0.3, 'washSaleDays': 30}";

  private final BookFixture fixture =
      new BookFixture().send(BookFixture.plain("A", "B", "C")).prices(10, 20, 50);

  private static String core(String weights, String more) {
    return "{'modelId': 'core', 'weights': {%s}, 'terms': {%s%s}}".formatted(weights, TERMS, more);
  }

  private static ModelUpdate update(String json, long time) {
    return new ModelUpdate(ModelJson.read(json.replace('\'', '"').getBytes(UTF_8)), time);
  }

  private List<String> bought() {
    return fixture.last().trades().stream().map(Trade::symbol).toList();
  }

  @Test
  void shouldTradeAsIfTheTermsWereItsOwn() {
    fixture.subscribe("'cash': 10000, 'benchmark': {'A': 0.6, 'B': 0.4}, " + TERMS);
    List<Trade> own = fixture.last().trades();

    BookFixture follower =
        new BookFixture()
            .send(BookFixture.plain("A", "B", "C"))
            .prices(10, 20, 50)
            .model(core("'A': 0.6, 'B': 0.4", ""))
            .subscribe(FOLLOWS);

    assertThat(follower.last().trades()).isNotEmpty().isEqualTo(own);
  }

  @Test
  void shouldReachFollowersOfABlendWhenAPartChanges() {
    fixture
        .model(
            "{'modelId': 'shares', 'weights': {'A': 1}, 'terms': {'limits': {'maxWeight': 0.1}}}")
        .model(
            "{'modelId': 'core', 'weights': {'C': 0.3}, 'models': {'shares': 0.7}, 'terms': {%s}}"
                .formatted(TERMS))
        .subscribe(FOLLOWS);
    assertThat(bought()).containsExactlyInAnyOrder("A", "C");
    assertThat(fixture.subscription().limits()).isEqualTo(Limits.NONE);

    fixture.model("{'modelId': 'shares', 'weights': {'B': 0.6, 'C': 0.4}}");

    assertThat(fixture.subscription().benchmark()).isEqualTo(Map.of("B", 0.42, "C", 0.58));
    assertThat(bought()).containsExactlyInAnyOrder("B", "C");
  }

  @Test
  void shouldWaitForAMissingModelOrPartAndBookActivityMeanwhile() {
    fixture.subscribe(FOLLOWS).send(BookFixture.cash("in", "500", fixture.later()));
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
    assertThat(fixture.message()).isEqualTo("Waiting for its model: model core is missing.");

    fixture
        .restart()
        .model("{'modelId': 'core', 'models': {'shares': 1}, 'terms': {%s}}".formatted(TERMS));
    assertThat(fixture.message()).contains("model shares, a part of core, is missing");

    fixture.model("{'modelId': 'shares', 'weights': {'A': 1}}");
    assertThat(fixture.status()).isEqualTo(Status.OPTIMAL);
    assertThat(fixture.last().capital()).isEqualTo(10_500);

    fixture.send(new ModelDeletion("shares", fixture.later())).tick("A", 10.1);
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
    assertThat(fixture.errors()).isEmpty();
  }

  @Test
  void shouldWaitWhileTheModelDoesNotFitAndNotFallBackOnOlderTerms() {
    fixture
        .send(BookFixture.tracking().cash(10_000))
        .model(core("'A': 0.5, 'Z': 0.5", ""))
        .subscribe("'modelId': 'core'");
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
    assertThat(fixture.message()).contains("model core", "\"Z\"");

    fixture.model("{'modelId': 'core', 'weights': {'A': 1}, 'terms': {'fees': [{'perOrder': 1}]}}");
    assertThat(fixture.message()).contains("model core", "feeCap");

    fixture.model(core("'A': 1", ""));
    assertThat(bought()).containsExactly("A");
  }

  @Test
  void shouldRefuseACycleAndKeepTheVersionBefore() {
    fixture
        .model(core("'A': 1", ""))
        .model("{'modelId': 'outer', 'models': {'core': 1}}")
        .subscribe(FOLLOWS);

    fixture.model("{'modelId': 'core', 'models': {'outer': 1}}").restart().tick("A", 11);

    assertThat(fixture.errors())
        .containsExactly("model.models.outer contains core, which would make a cycle");
    assertThat(bought()).containsExactly("A");
  }

  @Test
  void shouldIgnoreAnOlderVersionAlsoAfterADeletion() {
    ModelUpdate old = update(core("'B': 1", ""), START);
    fixture.model(core("'A': 1", "")).subscribe(FOLLOWS).send(old);
    assertThat(bought()).containsExactly("A");

    fixture.send(new ModelDeletion("core", fixture.later())).restart().send(old);
    assertThat(fixture.status()).isEqualTo(Status.WAITING);
  }

  @Test
  void shouldPublishNothingWhenAChangeLeavesTheTermsAsTheyAre() {
    fixture.model(core("'A': 1", "")).subscribe(FOLLOWS + ", 'benchmark': {'B': 1}");
    int views = fixture.accountLog.size();

    fixture.model(core("'A': 1", "")).model(core("'C': 1", ""));

    assertThat(fixture.accountLog).hasSize(views);
    assertThat(fixture.allocations).hasSize(1);
  }

  @Test
  void shouldStopFollowingWhenASubscriptionNamesNoModel() {
    fixture
        .model(core("'A': 1", ""))
        .subscribe(FOLLOWS)
        .subscribe("'benchmark': {'B': 1}, " + TERMS)
        .model(core("'C': 1", ""));

    assertThat(bought()).containsExactly("B");
    assertThat(fixture.accounts.get(ANN).ownTerms()).isNull();
  }

  @Test
  void shouldVoidAnApprovalAndNameTheModelAsTheCause() {
    String approve = ", 'policy': {'orders': 'APPROVE'}";
    fixture.model(core("'A': 1", approve)).subscribe(FOLLOWS).model(core("'B': 1", approve));
    long changeAt = fixture.offset;

    fixture.send(new Approval("r1", ANN, 1, "tess", fixture.now));
    assertThat(fixture.batches).isEmpty();

    fixture.send(new Approval("r2", ANN, 2, "tess", fixture.now));
    assertThat(fixture.batches)
        .singleElement()
        .extracting(OrderBatch::cause)
        .extracting(DecisionCause::type, DecisionCause::offset)
        .containsExactly(DecisionCause.CauseType.MODEL, changeAt);
  }

  @Test
  void shouldKeepEachSaleUnderTheGainsTaxOfItsOwnTime() {
    String tax =
        ", 'gainsTax': {'shortTermRate': 0.3, 'longTermRate': 0.2, 'washSaleDays': 0, 'relief': '%s'}";
    fixture.subscribe(
        FOLLOWS
            + ", 'holdings': [{'symbol': 'A', 'shares': 40, 'taxLots': ["
            + "{'shares': 20, 'costBasis': 4, 'acquired': '2025-12-01'}, {'shares': 20, 'costBasis': 7, 'acquired': '2026-01-05'}]}]");
    fixture
        .send(BookFixture.fill("before the model", Side.SELL, "A", 5, 10, fixture.later()))
        .model(core("'A': 1", tax.formatted("LIFO")))
        .model(core("'A': 1", tax.formatted("FIFO")))
        .send(BookFixture.fill("after the change", Side.SELL, "A", 1, 10, fixture.later()));
    List<Double> lots = List.of(19.0, 15.0);
    assertThat(fixture.account().holdings().get(0).taxLots())
        .extracting(TaxLot::shares)
        .isEqualTo(lots);

    for (int i = 0; i < 4; i++) {
      fixture.subscribe("'modelId': 'core', 'tolerance': {'weight': 0.0%d}".formatted(i));
    }
    fixture.restart().send(BookFixture.cash("late", "1", START + 3_500));
    assertThat(fixture.account().holdings().get(0).taxLots())
        .extracting(TaxLot::shares)
        .isEqualTo(lots);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldWashStatedLossesByTheModelsWindow(boolean modelFirst) {
    if (modelFirst) {
      fixture.model(core("'A': 1", WASH_RULE));
    }
    fixture
        .subscribe(
            FOLLOWS
                + ", 'lossSales': {'A': '2026-02-25'}, 'washableLosses': [{'symbol': 'A', 'sold': '2026-02-25', 'shares': 10, 'loss': 50}]")
        .send(BookFixture.fill("again", Side.BUY, "A", 10, 10, fixture.later()))
        .model(core("'A': 1", WASH_RULE));

    assertThat(fixture.account().holdings().get(0).costBasis()).isEqualTo(15);
  }

  /** The model gains its tax, or has it from the start, and may lose it after the sale. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldSeeASaleAtALossWheneverTheModelsVersionsArrive(boolean taxedFromTheStart) {
    for (int seed = 0; seed < 30; seed++) {
      BookFixture book =
          new BookFixture().send(BookFixture.plain("A", "B", "C")).prices(10, 20, 50);
      Deque<Event> models =
          new ArrayDeque<>(
              List.of(
                  update(core("'B': 1", taxedFromTheStart ? WASH_RULE : ""), START),
                  update(core("'A': 1", WASH_RULE), START + 20),
                  update(core("'A': 0.9", ""), START + 90)));
      Deque<Event> own =
          new ArrayDeque<>(
              List.of(
                  BookFixture.subscription(
                      ANN,
                      FOLLOWS + ", 'holdings': [{'symbol': 'A', 'shares': 40, 'costBasis': 20}]",
                      START + 10),
                  BookFixture.fill("loss", Side.SELL, "A", 20, 10, START + 30),
                  BookFixture.subscription(
                      ANN, "'modelId': 'core', 'limits': {'minCash': 0.01}", START + 40)));
      Random random = new Random(seed);
      while (!models.isEmpty() || !own.isEmpty()) {
        book.send(
            (own.isEmpty() || (!models.isEmpty() && random.nextBoolean()) ? models : own)
                .removeFirst());
      }

      assertThat(book.gains()).as("seed %d", seed).hasSize(1);
      assertThat(book.subscription().lossSales()).as("seed %d", seed).containsOnlyKeys("A");
    }
  }

  @Test
  void shouldWaitWhereTheModelWouldMakeTheAccountTooLargeToStore() {
    fixture.model(core("'A': 1", "")).subscribe(FOLLOWS);
    fixture.maxStateBytes = fixture.store.get("i/ann").length + 100;

    fixture.model(
        core("'A': 1", ", 'taxes': [" + "{'perOrder': 1}, ".repeat(30) + "{'perOrder': 1}]"));

    assertThat(fixture.message()).contains("too large to store");
  }

  /**
   * Whatever the order of arrival, and wherever it crashes, each follower ends with the newest
   * models' terms.
   */
  @Test
  void shouldEndWithTheNewestTermsInAnyOrderAndThroughCrashes() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<Event> events = new ArrayList<>();
      ModelCatalog newest = ModelCatalog.EMPTY;
      for (int i = 0; i < 12; i++) {
        int level = random.nextInt(3);
        String id = "m" + level;
        if (random.nextInt(6) == 0) {
          events.add(new ModelDeletion(id, START + i));
          newest = newest.without(id);
        } else {
          ModelPortfolio model =
              new ModelPortfolio(
                  id,
                  Map.of("ABC".substring(i % 3, i % 3 + 1), 0.1 + 0.01 * i),
                  level == 0 || random.nextBoolean()
                      ? Map.of()
                      : Map.of("m" + random.nextInt(level), 0.5),
                  "{\"objective\":{\"riskAversion\":%d}}".formatted(i + 1),
                  null);
          events.add(new ModelUpdate(model, START + i));
          newest = newest.with(model);
        }
      }
      for (int i = 0; i < 9; i++) {
        events.add(
            BookFixture.subscription(
                "i" + i, "'cash': 1000, 'modelId': 'm%d'".formatted(i % 3), START + i));
      }
      Collections.shuffle(events, random);
      BookFixture book =
          new BookFixture(new BookSettings(1_000L, null, Duration.ofDays(7), 1, false))
              .send(BookFixture.plain("A", "B", "C"))
              .prices(10, 20, 50);
      for (Event event : events) {
        book.apply(event);
        for (int steps = random.nextInt(4); steps > 0; steps--) {
          book.book.step();
        }
        if (random.nextInt(4) == 0) {
          book.restart();
        }
      }
      book.drain();

      assertThat(book.accounts).hasSize(9);
      Map<String, Status> statuses = new HashMap<>();
      book.allocations.forEach(each -> statuses.put(each.investorId(), each.status()));
      for (AccountView view : book.accounts.values()) {
        Status status = statuses.get(view.subscription().investorId());
        try {
          assertThat(view.subscription())
              .as("seed %d", seed)
              .isEqualTo(SubscriptionDocument.of(view).resolve(newest));
          assertThat(view.modelFault()).isNull();
          assertThat(status).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
        } catch (InvalidInputException missing) {
          assertThat(view.modelFault()).as("seed %d", seed).isEqualTo(missing.getMessage());
          assertThat(status).as("seed %d", seed).isEqualTo(Status.WAITING);
        }
      }
    }
  }
}
