package io.rebalancer.record;

import io.rebalancer.record.FeedStore.FeedProgress;
import io.rebalancer.record.FeedStore.TopicValue;
import io.rebalancer.record.RecordTopic.TopicBatch;
import io.rebalancer.record.RecordTopic.TopicExtent;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Tells whether the topic still goes on from where the database has got to. */
final class GapFinder {
  private static final int MOST_EMPTY_READS = 15;

  private final RecordTopic topic;

  GapFinder(RecordTopic topic) {
    this.topic = topic;
  }

  /**
   * Returns what is lost, as a sentence, or null if nothing is.
   *
   * @param isOutOfRange whether the broker has refused to read from the database's position
   */
  @Nullable String find(FeedProgress progress, TopicExtent held, boolean isOutOfRange) {
    FeedPosition stored = progress.position();
    if (!stored.topicId().isEmpty() && !stored.topicId().equals(held.id())) {
      return "%s was replaced, and any entries that the old one had from offset %d on are lost."
          .formatted(topic.name(), stored.offset());
    }
    if (stored.offset() < held.start()) {
      return "Offsets %d to %d of %s were deleted before they reached the database."
          .formatted(stored.offset(), held.start() - 1, topic.name());
    }
    ValueMark last = progress.lastValue();
    if (isOutOfRange
        || (last != null && last.offset() >= held.start() && !isStillLast(last, stored.offset()))) {
      return "%s has lost its end, so any entries that it had from offset %d on are lost."
          .formatted(topic.name(), stored.offset());
    }
    return null;
  }

  /** A topic that has lost its end may have grown past the position again, with other values. */
  private boolean isStillLast(ValueMark last, long position) {
    if (topic.writtenEnd() < position) {
      return false;
    }
    List<ValueMark> found = new ArrayList<>();
    long next = last.offset();
    int emptyReads = 0;
    while (next < position && found.size() <= 1) {
      TopicBatch batch;
      try {
        batch = topic.read(next);
      } catch (OffsetOutOfRangeException moved) {
        throw new TimeoutException(topic.name() + " changed while it was checked.", moved);
      }
      if (batch != null) {
        next = batch.nextOffset();
        for (TopicValue value : batch.values()) {
          if (value.offset() < position) {
            found.add(ValueMark.of(value));
          }
        }
      } else if (++emptyReads > MOST_EMPTY_READS) {
        throw new TimeoutException("Offset " + next + " of " + topic.name() + " has not come.");
      }
    }
    return found.equals(List.of(last));
  }
}
