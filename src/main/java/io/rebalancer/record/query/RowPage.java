package io.rebalancer.record.query;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list.
 *
 * @param next what the following page starts after; null if there is none
 */
public record RowPage<T>(List<T> rows, @Nullable RowKey next) {
  /**
   * A page with the size of its whole list.
   *
   * @param total as it was when the page was read
   */
  public record Counted<T>(RowPage<T> page, long total) {}
}
