package io.rebalancer.web;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list.
 *
 * @param total the size of the whole list
 * @param next the address of the following page, where there is one
 */
record Page<T>(List<T> items, long total, @Nullable String next) {
  static final int DEFAULT_SIZE = 100;
  static final int LARGEST_SIZE = 1000;

  static <T> Page<T> whole(List<T> items) {
    return new Page<>(items, items.size(), null);
  }
}
