package io.rebalancer.web;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param total the size of the whole list
 * @param next the URL of the next page, or null on the last
 */
record Page<T>(List<T> items, long total, @Nullable String next) {
  static final int DEFAULT_SIZE = 100;
  static final int LARGEST_SIZE = 1000;

  static <T> Page<T> whole(List<T> items) {
    return new Page<>(items, items.size(), null);
  }
}
