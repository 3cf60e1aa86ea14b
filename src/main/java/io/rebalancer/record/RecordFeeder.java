package io.rebalancer.record;

import static java.util.Objects.requireNonNull;

import io.rebalancer.record.FeedStore.FeedProgress;
import io.rebalancer.record.RecordStatus.RecordState;
import io.rebalancer.record.RecordTopic.TopicBatch;
import io.rebalancer.record.RecordTopic.TopicExtent;
import java.time.Duration;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies the record topic to the database, a batch at a time. The position is in the database, so
 * any number of instances may feed it: one that finds the position moved goes on from there.
 *
 * <p>One thread calls {@link #step}. Any may ask for the status and the lag.
 */
final class RecordFeeder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordFeeder.class);
  private static final long REFRESH_NANOS = Duration.ofSeconds(1).toNanos();
  private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);
  private static final Duration AFTER_LOST_RACE = Duration.ofMillis(500);

  /** Lets entries gather into larger transactions. */
  private static final Duration WHEN_CURRENT = Duration.ofMillis(100);

  private static final int LARGE_BATCH = 100;
  private static final long NO_LAG = Long.MAX_VALUE;

  private final RecordTopic topic;
  private final RecordDatabase database;
  private final FeedStore store;
  private final GapFinder gapFinder;
  private final int acceptedGaps;

  private volatile RecordStatus status = RecordStatus.STARTING;
  private volatile @Nullable TopicExtent extent;

  /**
   * The database's position, as last seen. Until it has been seen, the topic's end at the start.
   */
  private volatile FeedPosition position = new FeedPosition("", "", 0);

  private volatile long oldestUnwrittenAt = NO_LAG;
  private volatile int gaps;
  private @Nullable String lastGap;

  /** Read from the position on, and not yet written. */
  private @Nullable TopicBatch batch;

  /** False at first and after any failure, since the topic may have been truncated meanwhile. */
  private boolean isVerified;

  private boolean isOpen;
  private boolean isOutOfRange;
  private boolean hasWarned;
  private long refreshDue = System.nanoTime();

  /** The record is not served until it has all that the topic had when the database was opened. */
  private long catchUpTo;

  /** The id of the topic that this instance has seen the database follow. */
  private String followedId = "";

  /** Takes over the topic and the database, and closes them. */
  RecordFeeder(RecordTopic topic, RecordDatabase database) {
    this.topic = topic;
    this.database = database;
    this.store = new FeedStore(database);
    this.gapFinder = new GapFinder(topic);
    this.acceptedGaps = database.acceptedGaps();
  }

  /** Does a little work, and returns how long to wait before the next step. It never throws. */
  Duration step() {
    try {
      Duration pause = feed();
      publishStatus();
      return pause;
    } catch (RetriableException brokerDown) {
      // The books report that, and write nothing meanwhile.
      isVerified = false;
      return AFTER_FAILURE;
    } catch (RecordUnavailableException e) {
      return fail(requireNonNull(e.getMessage()), null);
    } catch (RuntimeException | OutOfMemoryError e) {
      return fail("The record cannot be fed from " + topic.name() + ": see the log.", e);
    }
  }

  private Duration feed() {
    boolean refresh = !isOpen || !isVerified || System.nanoTime() - refreshDue >= 0;
    if (refresh) {
      refreshDue = System.nanoTime() + REFRESH_NANOS;
      lookAtTopic();
    }
    // This comes first, so that the lag grows while the database is down.
    read();
    if (!isOpen) {
      database.open();
      catchUpTo = requireNonNull(extent).end();
    }
    if ((refresh || isOutOfRange) && !followDatabase()) {
      refreshDue = System.nanoTime();
      return AFTER_LOST_RACE;
    }
    isOpen = true;
    TopicBatch next = batch;
    if (next == null) {
      return Duration.ZERO;
    }
    if (!store.append(position, next.nextOffset(), next.values())) {
      refreshDue = System.nanoTime();
      return AFTER_LOST_RACE;
    }
    // A reader who waits for this batch must find its gaps in the status.
    readProgress();
    publishStatus();
    goTo(position.at(next.nextOffset()));
    boolean isBehind = lagRecords() > 0 || next.values().size() >= LARGE_BATCH;
    return isBehind ? Duration.ZERO : WHEN_CURRENT;
  }

  private TopicExtent lookAtTopic() {
    TopicExtent now = topic.extent();
    if (extent == null) {
      position = position.at(now.end());
    }
    extent = now;
    return now;
  }

  private void read() {
    if (batch != null) {
      return;
    }
    try {
      TopicBatch next = topic.read(position.offset());
      oldestUnwrittenAt = next == null ? NO_LAG : next.firstWrittenAt();
      batch = next;
    } catch (OffsetOutOfRangeException e) {
      isOutOfRange = true;
    }
  }

  private void goTo(FeedPosition other) {
    if (!other.equals(position)) {
      position = other;
      batch = null;
      isOutOfRange = false;
    }
  }

  /**
   * Takes on the database's position, and moves it if the topic lacks it. Returns false if another
   * instance was quicker.
   */
  private boolean followDatabase() {
    FeedProgress progress = readProgress();
    FeedPosition stored = progress.position();
    if (!stored.topic().isEmpty() && !stored.topic().equals(topic.name())) {
      throw new RecordUnavailableException(
          "The record's database is fed from %s, and not from %s: give each service its own."
              .formatted(stored.topic(), topic.name()));
    }
    goTo(stored);
    TopicExtent held = requireNonNull(extent);
    if (!isVerified
        || isOutOfRange
        || !stored.topicId().equals(held.id())
        || stored.offset() < held.start()) {
      held = lookAtTopic();
      if (!restartIfLost(progress, held)) {
        return false;
      }
    }
    followedId = held.id();
    if (!isVerified) {
      // The batch in hand may be from before a truncation.
      batch = null;
      read();
      isVerified = true;
    }
    return true;
  }

  private boolean restartIfLost(FeedProgress progress, TopicExtent held) {
    FeedPosition stored = progress.position();
    boolean isSameTopic = stored.topicId().equals(held.id());
    if (!isSameTopic && followedId.equals(held.id()) && !stored.topicId().isEmpty()) {
      throw new RecordUnavailableException(
          "A service on another Kafka cluster feeds the record's database: give each its own.");
    }
    String gap = gapFinder.find(progress, held, isOutOfRange);
    if (gap == null && isSameTopic) {
      return true;
    }
    FeedPosition start = new FeedPosition(topic.name(), held.id(), held.start());
    if (!store.jump(stored, start, gap)) {
      return false;
    }
    isOutOfRange = false;
    goTo(readProgress().position());
    catchUpTo = held.end();
    return true;
  }

  private FeedProgress readProgress() {
    FeedProgress progress = store.progress();
    if (progress.gaps() > Math.max(gaps, acceptedGaps)) {
      LOG.error(incomplete(progress.gaps(), progress.lastGap()));
    }
    gaps = progress.gaps();
    lastGap = progress.lastGap();
    return progress;
  }

  private static String incomplete(int gaps, @Nullable String lastGap) {
    return "The record is incomplete. %s Restore a backup of the database, or set database.accepted-gaps=%d to serve it as it is."
        .formatted(lastGap, gaps);
  }

  private void publishStatus() {
    if (!isOpen) {
      return;
    }
    if (gaps > acceptedGaps) {
      status = new RecordStatus(RecordState.INCOMPLETE, incomplete(gaps, lastGap));
    } else if (position.offset() < catchUpTo) {
      status =
          new RecordStatus(
              RecordState.CATCHING_UP,
              "The record is catching up, and has " + lagRecords() + " Kafka records to go.");
    } else {
      status = RecordStatus.SERVING;
    }
    // An outage ends only once all is written. Otherwise a database that opens but refuses writes
    // would get a new warning at every attempt.
    if (hasWarned && position.offset() >= catchUpTo && batch == null) {
      hasWarned = false;
      LOG.info("The record has caught up.");
    }
  }

  private Duration fail(String reason, @Nullable Throwable cause) {
    isOpen = false;
    isVerified = false;
    status = new RecordStatus(RecordState.UNAVAILABLE, reason);
    // An interrupt is the service's own stop.
    if (!hasWarned && !Thread.currentThread().isInterrupted()) {
      hasWarned = true;
      LOG.warn("{} Trading goes on, and the record will catch up.", reason, cause);
    }
    return AFTER_FAILURE;
  }

  /** Where the topic ends now, or where it was last seen to if the broker does not say. */
  long topicEnd() {
    try {
      return topic.writtenEnd();
    } catch (KafkaException brokerDown) {
      return position.offset() + lagRecords();
    }
  }

  boolean hasReached(long offset) {
    return position.offset() >= offset;
  }

  RecordStatus status() {
    return status;
  }

  int gaps() {
    return gaps;
  }

  long lagRecords() {
    TopicExtent held = extent;
    return held == null ? 0 : Math.max(0, held.end() - position.offset());
  }

  /** The age of the oldest entry that the database lacks. */
  double lagSeconds() {
    return Math.max(0, System.currentTimeMillis() - oldestUnwrittenAt) / 1e3;
  }

  @Override
  public void close() {
    database.close();
    topic.close();
  }
}
