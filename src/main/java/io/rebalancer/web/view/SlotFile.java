package io.rebalancer.web.view;

import io.rebalancer.stream.ServiceException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A scratch file for values that would not fit in the heap. A value is overwritten in place, so an
 * allocation on every tick costs one write to the page cache, and nothing is ever compacted. It is
 * not thread-safe.
 */
final class SlotFile implements AutoCloseable {
  private static final int MIN_STEP = 64;

  /** The place of one value. */
  static final class Slot {
    private final long offset;
    private final int capacity;
    private int length;

    private Slot(long offset, int capacity) {
      this.offset = offset;
      this.capacity = capacity;
    }
  }

  private final Path path;

  /** Not a {@code FileChannel}, which closes for good when one reader is interrupted. */
  private final RandomAccessFile file;

  private final Map<Integer, Deque<Slot>> freeByCapacity = new HashMap<>();
  private long end;

  SlotFile(Path path) {
    this.path = path;
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Rounds the size up by at most an eighth, so that values can grow and slots can be reused. */
  Slot allocate(int size) {
    int step = Math.max(MIN_STEP, Integer.highestOneBit(size) / 8);
    int capacity = (size / step + 1) * step;
    Deque<Slot> free = freeByCapacity.get(capacity);
    if (free != null && !free.isEmpty()) {
      return free.pop();
    }
    end += capacity;
    return new Slot(end - capacity, capacity);
  }

  void free(@Nullable Slot slot) {
    if (slot != null) {
      slot.length = 0;
      freeByCapacity.computeIfAbsent(slot.capacity, any -> new ArrayDeque<>()).push(slot);
    }
  }

  /** Replaces a slot's value, and returns the slot that holds the new one, if there is one. */
  @Nullable Slot replace(@Nullable Slot old, byte @Nullable [] value) {
    if (value == null) {
      free(old);
      return null;
    }
    Slot slot = old;
    if (slot == null || slot.capacity < value.length) {
      free(old);
      slot = allocate(value.length);
    }
    slot.length = 0;
    write(slot, 0, value);
    return slot;
  }

  /** Overwrites or extends a part of a slot's value, within the size that it was allocated for. */
  void write(Slot slot, int position, byte[] bytes) {
    try {
      file.seek(slot.offset + position);
      file.write(bytes);
    } catch (IOException e) {
      throw failure(e);
    }
    slot.length = Math.max(slot.length, position + bytes.length);
  }

  /**
   * Adds bytes that are never replaced, and returns their offset. They need nothing in the heap.
   */
  long append(byte[] bytes) {
    Slot slot = new Slot(end, bytes.length);
    end += bytes.length;
    write(slot, 0, bytes);
    return slot.offset;
  }

  byte[] read(Slot slot) {
    return read(slot.offset, slot.length);
  }

  byte[] read(long offset, int length) {
    byte[] value = new byte[length];
    try {
      file.seek(offset);
      file.readFully(value);
    } catch (IOException e) {
      throw failure(e);
    }
    return value;
  }

  /** Deletes the file. */
  @Override
  public void close() {
    try {
      file.close();
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private ServiceException failure(IOException cause) {
    return new ServiceException("Cannot keep the API's view in " + path, cause);
  }
}
