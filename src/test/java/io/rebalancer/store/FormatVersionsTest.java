package io.rebalancer.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.ledger.JournalEntry;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.testing.StoredSamples;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds every kind of stored value to samples of each of its format versions. */
class FormatVersionsTest {
  private static final List<byte[]> SAMPLES =
      StoredSamples.FILES.stream()
          .flatMap(file -> StoredSamples.read(file).values().stream())
          .toList();

  /** A market's content has no sample of its own, since it is always inside a market. */
  @ParameterizedTest
  @EnumSource(names = "MARKET_CONTENT", mode = EnumSource.Mode.EXCLUDE)
  void shouldReadSampleOfEveryVersion(ValueKind kind) {
    for (int version = kind.firstVersion; version <= kind.currentVersion; version++) {
      List<byte[]> samples = samples(kind, version);
      assertThat(samples).as("samples of %s in version %d", kind, version).isNotEmpty();
      for (byte[] sample : samples) {
        assertThat(rewritten(kind, sample)).startsWith(kind.currentVersion, kind.tag);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = "MARKET_CONTENT", mode = EnumSource.Mode.EXCLUDE)
  void shouldWriteSameBytesUnlessVersionIsRaised(ValueKind kind) {
    assertThat(samples(kind, kind.currentVersion))
        .isNotEmpty()
        .allSatisfy(sample -> assertThat(rewritten(kind, sample)).isEqualTo(sample));
  }

  @ParameterizedTest
  @EnumSource(
      names = {"MARKET_CONTENT", "STORE_HEADER"},
      mode = EnumSource.Mode.EXCLUDE)
  void shouldRefuseVersionOfLaterRelease(ValueKind kind) {
    byte[] later = samples(kind, kind.currentVersion).get(0).clone();
    later[0]++;

    assertThatThrownBy(() -> rewritten(kind, later)).isInstanceOf(LaterFormatException.class);
  }

  @Test
  void shouldGiveEachKindItsOwnTag() {
    assertThat(Stream.of(ValueKind.values()).map(kind -> kind.tag)).doesNotHaveDuplicates();
  }

  @Test
  void shouldHaveSampleOfEveryStateEntry() {
    List<String> entryTypes =
        new ClassFileImporter()
            .importPackages("io.rebalancer.book").stream()
                .filter(type -> !type.isInterface() && type.isAssignableTo(StateEntry.class))
                .map(JavaClass::getName)
                .toList();
    Set<String> sampled = new HashSet<>();
    for (String file : StoredSamples.FILES) {
      StoredSamples.stateStore(file)
          .values()
          .forEach(bytes -> sampled.add(StateCodec.decode(bytes).getClass().getName()));
    }

    assertThat(sampled).containsExactlyInAnyOrderElementsOf(entryTypes);
  }

  /** An older release takes an unknown type for damage, unless the version tells it otherwise. */
  @Test
  void shouldRaiseJournalVersionAndKeepSampleWhenActivityTypeIsAdded() {
    Set<ActivityType> inReleaseOne = Set.of(ActivityType.FILL, ActivityType.CASH);
    Set<ActivityType> withTaxLots =
        Set.of(
            ActivityType.FILL,
            ActivityType.CASH,
            ActivityType.DIVIDEND,
            ActivityType.TRANSFER,
            ActivityType.EXCHANGE,
            ActivityType.SPIN_OFF,
            ActivityType.RETURN_OF_CAPITAL,
            ActivityType.CANCEL);
    Map<Integer, Set<ActivityType>> typesByVersion =
        Map.of(1, inReleaseOne, 2, inReleaseOne, 3, withTaxLots, 4, withTaxLots);

    assertThat(typesByVersion.get(ValueKind.JOURNAL_ENTRY.currentVersion))
        .as("the types of JOURNAL_ENTRY's current version: a new type needs a new version")
        .containsExactlyInAnyOrder(ActivityType.values());
    assertThat(
            SAMPLES.stream()
                .filter(bytes -> bytes[1] == ValueKind.JOURNAL_ENTRY.tag)
                .map(bytes -> ((JournalEntry) StateCodec.decode(bytes)).activity().type()))
        .as("the types that have a stored sample")
        .contains(ActivityType.values());
  }

  @Test
  void shouldKeepMeaningOfValuesOutsideTheBook() {
    long time = Instant.parse("2026-03-02T09:00:00Z").toEpochMilli();

    assertThat(PriceCodec.decode(samples(ValueKind.PRICE_UPDATE, 1).get(0)).ticks())
        .containsExactly(
            new Tick("A", 10.25, time),
            new Tick("B", 1.0 / 3, time + 1_000, "GBP", true, new BigDecimal("4")));
    assertThat(StoreMetadataCodec.decodePosition(samples(ValueKind.READ_POSITION, 2).get(0)))
        .isEqualTo(new StoreMetadataCodec.ReadPosition(41, time));
    assertThat(StoreMetadataCodec.decodeKeyedWrite(samples(ValueKind.IDEMPOTENCY_KEY, 2).get(0)))
        .isEqualTo(new StoreMetadataCodec.KeyedWrite(-7, time));
  }

  private static List<byte[]> samples(ValueKind kind, int version) {
    return SAMPLES.stream().filter(bytes -> bytes[0] == version && bytes[1] == kind.tag).toList();
  }

  private static byte[] rewritten(ValueKind kind, byte[] bytes) {
    return switch (kind) {
      case MARKET,
          MARKET_CONTENT,
          SYMBOL,
          INVESTOR,
          JOURNAL_ENTRY,
          DECISION,
          MARKET_CHANGE,
          ORDERS,
          PROPOSAL,
          PAUSE,
          MODEL ->
          StateCodec.encode(StateCodec.decode(bytes));
      case READ_POSITION -> StoreMetadataCodec.encode(StoreMetadataCodec.decodePosition(bytes));
      case IDEMPOTENCY_KEY -> StoreMetadataCodec.encode(StoreMetadataCodec.decodeKeyedWrite(bytes));
      case STORE_HEADER -> StoreMetadataCodec.header();
      case PRICE_UPDATE -> PriceCodec.encode(PriceCodec.decode(bytes));
      case ACCOUNT_VIEW -> ViewCodec.encode(ViewCodec.decodeAccount(bytes));
      case GAINS_PAGE -> GainsCodec.encode(GainsCodec.decode(bytes));
      case RECORD_ENTRY -> RecordEntryCodec.encode(RecordEntryCodec.decode(bytes));
      case QUOTES -> ViewCodec.encode(ViewCodec.decodeQuotes(bytes));
    };
  }
}
