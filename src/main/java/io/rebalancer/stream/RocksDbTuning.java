package io.rebalancer.stream;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;

/**
 * Bounds the native memory of all the books' stores together: a sixteenth of the maximum heap for
 * one shared block cache, and as much again for write buffers. With Kafka Streams' defaults, each
 * book could take 100 MB.
 *
 * <p>It is public only so that Kafka Streams can create it.
 */
public final class RocksDbTuning implements RocksDBConfigSetter {
  /** The Kafka Streams property that gives the number of books in the service. */
  static final String BOOKS = "rebalancer.books";

  private static final long MEGABYTE = 1 << 20;
  private static final long BUDGET =
      clamp(Runtime.getRuntime().maxMemory() / 16, 32 * MEGABYTE, 1_024 * MEGABYTE);
  private static final int BUFFERS_PER_BOOK = 2;

  /** Created on first use, when the native library is loaded. It lasts as long as the process. */
  private static final class SharedCache {
    static final Cache BLOCKS = new LRUCache(BUDGET, 4, false, 0.5);
  }

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(SharedCache.BLOCKS);
    // Indexes and filters grow with the accounts, so they are split into blocks and cached too.
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    table.setIndexType(IndexType.kTwoLevelIndexSearch);
    table.setPartitionFilters(true);
    table.setPinTopLevelIndexAndFilter(true);
    options.setTableFormatConfig(table);

    // Each book has its own share. Under one limit for all, idle books would hold the memory, and a
    // busy one would flush after every few writes.
    long books = Long.parseLong(Objects.toString(configs.get(BOOKS), "1"));
    options.setMaxWriteBufferNumber(BUFFERS_PER_BOOK);
    options.setWriteBufferSize(clamp(BUDGET / books / BUFFERS_PER_BOOK, MEGABYTE, 16 * MEGABYTE));
    options.setAllowFAllocate(false);
  }

  private static long clamp(long value, long min, long max) {
    return Math.max(min, Math.min(max, value));
  }

  @Override
  public void close(String storeName, Options options) {}
}
