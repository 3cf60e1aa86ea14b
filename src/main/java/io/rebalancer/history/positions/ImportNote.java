package io.rebalancer.history.positions;

import org.jspecify.annotations.Nullable;

/**
 * A remark on a file, or the reason for a refusal.
 *
 * @param line from 1, or 0 for the whole file
 * @param investorId null if it is about no single account
 */
public record ImportNote(String file, long line, @Nullable String investorId, String message) {

  @Override
  public String toString() {
    return file + (line > 0 ? ", line " + line : "") + ": " + message;
  }
}
