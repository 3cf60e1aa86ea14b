package io.rebalancer.book.ledger;

import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.ActivityType;
import io.rebalancer.book.event.Cancellation;
import io.rebalancer.book.event.Correction;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.model.Side;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An activity in an investor's journal.
 *
 * @param number its place in the order of arrival
 * @param sent the activity as it came, which may be a {@link Correction}
 * @param receivedAt the clock's time when it arrived
 * @param mayBeRounded whether a sale of 0.6667 shares may close a holding of 2/3. False in entries
 *     of format version 1: such a sale was refused then, and may since have been corrected by hand.
 * @param placement null if it counts at its own time
 * @param valuation null until it has been replayed with its market
 * @param outcome null if it has realised and restated nothing
 */
public record JournalEntry(
    long number,
    Activity sent,
    SourceRecord source,
    long receivedAt,
    EntryStatus status,
    boolean mayBeRounded,
    @Nullable Placement placement,
    @Nullable Valuation valuation,
    @Nullable GainsOutcome outcome)
    implements StateEntry {
  public static final String KEY_PREFIX = "j/";

  /** What became of an activity. A late event can change that. */
  public enum EntryStatus {
    /** The investor has no account yet. */
    WAITING,
    /** Booked, but the market has not arrived, so the symbol is unchecked. */
    PROVISIONAL,
    BOOKED,
    /** Dated before the opening balance, which already includes it. */
    SKIPPED,
    REFUSED,
    /** A cancel or a correction whose activity has not arrived. */
    PENDING,
    /** Cancelled or replaced by another entry. */
    CANCELLED;

    public boolean isBooked() {
      return this == PROVISIONAL || this == BOOKED;
    }
  }

  /** An entry that no replay has worked on. */
  public JournalEntry(
      long number,
      Activity sent,
      SourceRecord source,
      long receivedAt,
      EntryStatus status,
      boolean mayBeRounded) {
    this(number, sent, source, receivedAt, status, mayBeRounded, null, null, null);
  }

  /** What happened to the account. It is never a {@link Correction}. */
  public Activity activity() {
    return sent instanceof Correction correction ? correction.activity() : sent;
  }

  String activityId() {
    return sent.activityId();
  }

  /** The id of the activity that it replaces, if any. */
  @Nullable String replaces() {
    return sent instanceof Correction correction ? correction.replaces() : null;
  }

  /** The id of the activity that it cancels, if any. */
  @Nullable String cancels() {
    return activity() instanceof Cancellation cancel ? cancel.cancels() : null;
  }

  /** The ids of the activities that it cancels or replaces. */
  public List<String> amended() {
    return isAmendment()
        ? Stream.of(replaces(), cancels()).filter(Objects::nonNull).distinct().toList()
        : List.of();
  }

  boolean isAmendment() {
    return sent instanceof Correction || sent instanceof Cancellation;
  }

  public boolean isSale() {
    return activity() instanceof Fill fill && fill.side() == Side.SELL;
  }

  /** Returns true for a sale under a gains tax that had no lots to be booked on. */
  boolean hasUnknownGain() {
    return outcome != null && outcome.pages() == 0;
  }

  /** The time at which it counts. */
  public long timestamp() {
    return placement == null ? sent.timestamp() : placement.timestamp();
  }

  Placement place() {
    return placement != null
        ? placement
        : new Placement(timestamp(), number, timestamp(), receivedAt);
  }

  Valuation valuationOrGuess() {
    return valuation != null ? valuation : Valuation.of(activity(), null);
  }

  /** Its time in the market's zone. */
  OffsetDateTime localTime() {
    return OffsetDateTime.ofInstant(Instant.ofEpochMilli(timestamp()), valuationOrGuess().zone());
  }

  /**
   * Returns false for an entry that does nothing to cash, shares or totals, whatever the account.
   */
  boolean hasEffect() {
    return status != EntryStatus.PENDING
        && status != EntryStatus.CANCELLED
        && sent.type() != ActivityType.CANCEL
        && !(status == EntryStatus.REFUSED && isAmendment());
  }

  @Override
  public String key() {
    return key(number, sent.investorId());
  }

  public static String key(long number, String investorId) {
    return KEY_PREFIX + number + "/" + investorId;
  }

  JournalEntry with(EntryStatus otherStatus, @Nullable GainsOutcome otherOutcome) {
    return new JournalEntry(
        number,
        sent,
        source,
        receivedAt,
        otherStatus,
        mayBeRounded,
        placement,
        valuation,
        otherOutcome);
  }

  JournalEntry with(Valuation other) {
    return new JournalEntry(
        number, sent, source, receivedAt, status, mayBeRounded, placement, other, outcome);
  }

  JournalEntry with(Activity otherActivity, @Nullable Placement other) {
    return new JournalEntry(
        number, otherActivity, source, receivedAt, status, mayBeRounded, other, valuation, outcome);
  }
}
