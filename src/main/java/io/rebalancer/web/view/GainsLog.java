package io.rebalancer.web.view;

import io.rebalancer.book.ledger.GainsPage;
import io.rebalancer.book.ledger.GainsReport;
import io.rebalancer.store.GainsCodec;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * One investor's pages of realised gains, in the view's file. Each record there links to the one
 * before, so the heap has only the last link, however long the history is.
 */
final class GainsLog {
  /** The link, and the record's position in its topic. */
  private static final int HEADER_BYTES = 3 * Long.BYTES + 2 * Integer.BYTES + 2;

  private long lastOffset;
  private int lastLength;

  void add(SlotFile file, byte[] page, RecordPosition position) {
    ByteBuffer record =
        ByteBuffer.allocate(HEADER_BYTES + page.length)
            .putLong(lastOffset)
            .putInt(lastLength)
            .putInt(position.partition())
            .putLong(position.offset())
            .putLong(position.timestamp())
            .put((byte) (position.home() ? 1 : 0))
            .put((byte) (position.live() ? 1 : 0))
            .put(page);
    lastOffset = file.append(record.array());
    lastLength = record.capacity();
  }

  /** Reads the records in the order in which they were added, for {@link #report}. */
  Deque<byte[]> read(SlotFile file) {
    Deque<byte[]> records = new ArrayDeque<>();
    long offset = lastOffset;
    int length = lastLength;
    while (length > 0) {
      records.addFirst(file.read(offset, length));
      ByteBuffer link = ByteBuffer.wrap(records.getFirst());
      offset = link.getLong();
      length = link.getInt();
    }
    return records;
  }

  /** The report of the newest page for each key. */
  static GainsReport report(Collection<byte[]> records) {
    GainsReport report = new GainsReport();
    Map<String, RecordPosition> newest = new HashMap<>();
    for (byte[] bytes : records) {
      ByteBuffer in = ByteBuffer.wrap(bytes).position(Long.BYTES + Integer.BYTES);
      RecordPosition position =
          new RecordPosition(in.getInt(), in.getLong(), in.getLong(), in.get() != 0, in.get() != 0);
      GainsPage page = GainsCodec.decode(Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length));
      if (position.replaces(newest.get(page.key()))) {
        newest.put(page.key(), position);
        report.add(page);
      }
    }
    return report;
  }
}
