package io.rebalancer.record.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** A row of a list that is in the order of time. */
interface PagedRow {
  RowKey key();

  /** About the size of its JSON. */
  long bytes();

  /** The size of a row's long texts, with an allowance for its short fields. */
  static long bytesOf(@Nullable String... texts) {
    long bytes = 200;
    for (String text : texts) {
      bytes += text == null ? 0 : text.getBytes(UTF_8).length;
    }
    return bytes;
  }
}
