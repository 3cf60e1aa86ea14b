package io.rebalancer.book.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the booking of one activity realised, and how it restated earlier sales.
 *
 * @param lossSaleOn the date, if it sold any lot at a loss, washed or not, or may have
 */
record Realisation(
    List<RealisedGain> gains, List<Restatement> restatements, @Nullable LocalDate lossSaleOn) {
  static final Realisation NONE = new Realisation(List.of(), List.of(), null);

  /** For an entry that has no lots to be booked on. A sale may have been at a loss. */
  static Realisation unknown(JournalEntry entry, BookingRules rules) {
    return entry.isSale() && rules.gainsTaxAt().apply(entry.timestamp()) != null
        ? new Realisation(List.of(), List.of(), entry.localTime().toLocalDate())
        : NONE;
  }

  /** Its summary for a journal entry, or null if there is nothing in it. */
  @Nullable GainsOutcome outcome(JournalEntry entry) {
    int rows = Math.max(gains.size(), restatements.size());
    if (rows == 0) {
      return lossSaleOn == null ? null : new GainsOutcome(0, 0, List.of(), lossSaleOn);
    }
    Map<Long, BigDecimal> byTime = new TreeMap<>();
    gains.forEach(each -> byTime.merge(entry.timestamp(), each.gain(), BigDecimal::add));
    restatements.forEach(
        each ->
            byTime.merge(
                each.sold().toInstant().toEpochMilli(), each.disallowedLoss(), BigDecimal::add));
    List<GainsOutcome.DatedGain> amounts = new ArrayList<>();
    byTime.forEach(
        (time, amount) ->
            amounts.add(new GainsOutcome.DatedGain(time, amount.stripTrailingZeros())));
    return new GainsOutcome(digest(entry), (rows - 1) / GainsPage.SIZE + 1, amounts, lossSaleOn);
  }

  /** Amounts go in as doubles, since the scale of a decimal depends on where a replay began. */
  private long digest(JournalEntry entry) {
    StringBuilder text =
        new StringBuilder().append(entry.timestamp()).append('/').append(entry.place().rank());
    for (RealisedGain each : gains) {
      text.append(
          Arrays.asList(
              each.symbol(),
              each.lotId(),
              each.acquired(),
              each.sold(),
              each.term(),
              bits(each.shares()),
              bits(each.proceeds()),
              bits(each.basis()),
              bits(each.disallowedLoss())));
    }
    for (Restatement each : restatements) {
      text.append(
          Arrays.asList(each.activityId(), each.lotId(), each.sold(), bits(each.disallowedLoss())));
    }
    return hash(text.toString());
  }

  private static long hash(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getLeastSignificantBits();
  }

  private static long bits(BigDecimal amount) {
    return Double.doubleToLongBits(amount.doubleValue());
  }

  /** One of its pages. Those past its end are empty. */
  GainsPage page(JournalEntry entry, int index) {
    return new GainsPage(
        Long.toHexString(hash(entry.activityId())) + "." + entry.sent().timestamp(),
        index,
        entry.timestamp(),
        entry.place().rank(),
        slice(gains, index),
        slice(restatements, index));
  }

  private static <T> List<T> slice(List<T> rows, int page) {
    int from = Math.min(rows.size(), page * GainsPage.SIZE);
    return rows.subList(from, Math.min(rows.size(), from + GainsPage.SIZE));
  }
}
