package io.rebalancer.book;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.ledger.JournalEntry.EntryStatus;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Holding;
import io.rebalancer.model.Side;
import io.rebalancer.store.StateCodec;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
              Side.BUY,
              new BigDecimal("2"),
              new BigDecimal("10.5"),
              new BigDecimal("0.3"),
              new BigDecimal("0.4"),
              TIME);
      case CASH -> new CashMovement("id", BookFixture.ANN, new BigDecimal("12.5"), TIME);
    };
  }

  @Test
  void shouldHaveOneTypeForEachRecord() {
    assertThat(Stream.of(ActivityType.values()).<Class<?>>map(type -> sample(type).getClass()))
        .containsExactlyInAnyOrder(Activity.class.getPermittedSubclasses());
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
    Activity activity = sample(type);
    JournalEntry entry =
        new JournalEntry(1, activity, SourceRecord.NONE, TIME, EntryStatus.BOOKED, true);

    assertThat(ActivityJson.read(ActivityJson.write(activity), 0, TIME)).isEqualTo(activity);
    assertThat(StateCodec.decode(StateCodec.encode(entry))).isEqualTo(entry);
    assertThat(activity.withTimestamp(1).timestamp()).isEqualTo(1);
    assertThat(activity.withTimestamp(1).withTimestamp(TIME)).isEqualTo(activity);
  }

  @ParameterizedTest
  @EnumSource
  void shouldHaveSameFieldsInRecordJsonAndSchema(ActivityType type) throws IOException {
    Activity activity = sample(type);
    List<String> fields = new ArrayList<>(List.of("type"));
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
    assertThat(new ObjectMapper().readTree(ActivityJson.write(activity)).fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(fields);
  }

  @ParameterizedTest
  @EnumSource
  void shouldChangeAccountOnceWhenSentTwiceAcrossRestart(ActivityType type) {
    BookFixture book = BookFixture.open().send(BookFixture.terms().cash(1_000));
    Account opening = book.account();
    book.now = TIME;

    Account booked = book.send(sample(type)).account();
    book.restart().send(sample(type).withTimestamp(book.later())).send(BookFixture.always());

    assertThat(List.of(booked.cash(), booked.holdings()))
        .isNotEqualTo(List.of(opening.cash(), opening.holdings()));
    assertThat(booked.holdings())
        .extracting(Holding::symbol)
        .containsExactlyElementsOf(sample(type).symbols());
    assertThat(book.account()).isEqualTo(booked);
    assertThat(book.rejections).isEmpty();
  }
}
