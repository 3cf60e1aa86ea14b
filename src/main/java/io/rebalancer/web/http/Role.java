package io.rebalancer.web.http;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a user may do. Each role includes those before it. */
enum Role {
  READER,
  TRADER,
  ADMIN;

  /** The highest role that is named exactly, or null. */
  static @Nullable Role highest(List<String> names) {
    return Stream.of(values())
        .filter(role -> names.contains(role.toString()))
        .max(Role::compareTo)
        .orElse(null);
  }

  boolean includes(Role other) {
    return compareTo(other) >= 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
