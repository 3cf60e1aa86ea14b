package io.rebalancer.stream;

import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The committed records of a stopped service's books. They can be read any number of times. */
interface BookSource {
  /** A record of the repartition topic, with its {@link UserHeader} if it has one. */
  record UnreadRecord(String key, Envelope envelope, @Nullable String user) {}

  int books();

  /** Reads a book's changelog from its start. A null value deletes its key. */
  void readState(int book, BiConsumer<String, byte @Nullable []> action);

  /** Reads the records of the repartition topic that the book has not applied. */
  void readUnapplied(int book, Consumer<UnreadRecord> action);

  /** The end offset of each input partition, by {@link ReadPositions#key}. */
  Map<String, Long> inputEnds();
}
