package io.rebalancer.book;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.Cancellation;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Dividend;
import io.rebalancer.book.event.Exchange;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.OrderIds;
import io.rebalancer.book.event.ReturnOfCapital;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SpinOff;
import io.rebalancer.book.event.Transfer;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Side;
import io.rebalancer.model.TaxLot;
import io.rebalancer.store.StateCodec;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fails where a type of activity, or one of its fields, is forgotten on the way to the ledger. */
class ActivityTypesTest {
  private static final long TIME = BookFixture.START + 10_000;

  /** An activity with no field at its default, which the account in these tests can take. */
  private static Activity sample(ActivityType type) {
    return switch (type) {
      case FILL ->
          new Fill(
              "id",
              BookFixture.ANN,
              "A",
              Side.SELL,
              new BigDecimal("2"),
              new BigDecimal("10.5"),
              new BigDecimal("0.3"),
              new BigDecimal("0.4"),
              new BigDecimal("20.25"),
              new BigDecimal("1.1"),
              List.of(new Fill.NamedLot("lot", new BigDecimal("2"))),
              TIME,
              OrderIds.next(0, new Random(1)));
      case CASH -> new CashMovement("id", BookFixture.ANN, new BigDecimal("12.5"), TIME);
      case DIVIDEND ->
          new Dividend("id", BookFixture.ANN, "A", new BigDecimal("12.5"), BigDecimal.ONE, TIME);
      case TRANSFER ->
          new Transfer(
              "id",
              BookFixture.ANN,
              "B",
              new BigDecimal("3"),
              new BigDecimal("9.5"),
              LocalDate.of(2020, 1, 2),
              TIME);
      case EXCHANGE -> new Exchange("id", BookFixture.ANN, "A", "B", new BigDecimal("1.5"), TIME);
      case SPIN_OFF ->
          new SpinOff(
              "id", BookFixture.ANN, "A", "B", new BigDecimal("1.5"), new BigDecimal("0.2"), TIME);
      case RETURN_OF_CAPITAL ->
          new ReturnOfCapital("id", BookFixture.ANN, "A", new BigDecimal("0.5"), TIME);
      case CANCEL -> new Cancellation("id", BookFixture.ANN, "deposit", TIME);
    };
  }

  @Test
  void shouldHaveOneTypeForEachRecord() {
    assertThat(Stream.of(ActivityType.values()).<Class<?>>map(type -> sample(type).getClass()))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Activity.class.getPermittedSubclasses())
                .filter(type -> type != Correction.class)
                .toList());
  }

  /** A field that is lost, or swapped with another, then shows in the round trips below. */
  @ParameterizedTest
  @EnumSource
  void shouldGiveEachFieldOfSampleItsOwnValue(ActivityType type) throws Exception {
    Activity activity = sample(type);
    List<Object> values = new ArrayList<>();
    for (RecordComponent field : activity.getClass().getRecordComponents()) {
      Object value = field.getAccessor().invoke(activity);
      assertThat(String.valueOf(value))
          .as(field.getName())
          .isNotIn("null", "", "0", "0.0", "false", "[]", "{}");
      values.add(value);
    }

    assertThat(values).doesNotHaveDuplicates();
    assertThat(activity.type()).isEqualTo(type);
  }

  @ParameterizedTest
  @EnumSource
  void shouldKeepEveryFieldInJsonInStoreAndWhenRedated(ActivityType type) {
    for (Activity activity :
        List.of(
            sample(type),
            new Correction(sample(type), "other", true),
            new Correction(sample(type), "other", false))) {
      JournalEntry entry =
          new JournalEntry(1, activity, SourceRecord.NONE, TIME, EntryStatus.BOOKED, true);

      assertThat(ActivityJson.read(ActivityJson.write(activity), TIME, TIME)).isEqualTo(activity);
      assertThat(StateCodec.decode(StateCodec.encode(entry))).isEqualTo(entry);
      assertThat(activity.withTimestamp(1).timestamp()).isEqualTo(1);
      assertThat(activity.withTimestamp(1).withTimestamp(TIME)).isEqualTo(activity);
    }
    assertThat(ActivityJson.read(ActivityJson.write(sample(type)), 0, TIME))
        .isEqualTo(sample(type));
  }

  @ParameterizedTest
  @EnumSource
  void shouldHaveSameFieldsInRecordJsonAndSchema(ActivityType type) throws IOException {
    Activity activity = sample(type);
    List<String> fields = new ArrayList<>(List.of("type", "replaces"));
    Stream.of(activity.getClass().getRecordComponents())
        .forEach(field -> fields.add(field.getName()));
    JsonNode schema =
        new YAMLMapper()
            .readTree(Files.readString(Path.of("src/main/resources/api/schemas/activity.yaml")));
    List<String> inSchema = new ArrayList<>();
    schema.get("properties").fieldNames().forEachRemaining(inSchema::add);
    for (JsonNode variant : schema.get("oneOf")) {
      if (variant.at("/properties/type/const").asText().equals(type.name())) {
        variant.get("properties").fieldNames().forEachRemaining(inSchema::add);
      }
    }

    assertThat(inSchema).as("activity.yaml").containsExactlyInAnyOrderElementsOf(fields);
    assertThat(
            new ObjectMapper()
                .readTree(ActivityJson.write(new Correction(activity, "other", true)))
                .fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(fields);
  }

  @ParameterizedTest
  @EnumSource
  void shouldChangeAccountOnceWhenSentTwiceAcrossRestart(ActivityType type) {
    Holding held = Holding.of("A", List.of(new TaxLot("lot", 10, 8.0, null, null)));
    BookFixture book =
        BookFixture.open().send(BookFixture.terms().account(Account.of(1_000, held)));
    book.send(BookFixture.cash("deposit", "5", book.later()));
    Account opening = book.account();
    book.now = TIME;

    // No order is open here, so a fill of one would be reported.
    Activity sent = sample(type) instanceof Fill fill ? fill.withOrderId(null) : sample(type);
    Account booked = book.send(sent).account();
    book.restart().send(sent.withTimestamp(book.later())).send(BookFixture.always());

    assertThat(List.of(booked.cash(), booked.holdings()))
        .isNotEqualTo(List.of(opening.cash(), opening.holdings()));
    assertThat(
            Stream.concat(opening.holdings().stream(), booked.holdings().stream())
                .filter(
                    each -> !opening.holdings().contains(each) || !booked.holdings().contains(each))
                .map(Holding::symbol)
                .distinct())
        .containsExactlyElementsOf(sample(type).symbols());
    assertThat(book.account()).isEqualTo(booked);
    assertThat(book.rejections).isEmpty();
  }
}
