package io.rebalancer.book.investor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.ledger.JournalEntry;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Checksums of the ids that last expired from a journal. A cancel or correction of one of them is
 * rejected at once. For an older one, that happens when it has waited in vain.
 */
public final class ForgottenIds {
  public static final ForgottenIds NONE = new ForgottenIds(IntStream.empty());

  /** They are written with every change of the account, so they are few. */
  private static final int KEPT = 128;

  private final int[] checksums;

  /** Keeps the newest of these checksums, which come oldest first. */
  public ForgottenIds(IntStream oldestFirst) {
    int[] all = oldestFirst.toArray();
    checksums = Arrays.copyOfRange(all, Math.max(0, all.length - KEPT), all.length);
  }

  /** Oldest first. */
  public IntStream checksums() {
    return Arrays.stream(checksums);
  }

  int size() {
    return checksums.length;
  }

  ForgottenIds plus(List<JournalEntry> expired) {
    return new ForgottenIds(
        IntStream.concat(
            checksums(),
            expired.stream().mapToInt(entry -> checksum(entry.activity().activityId()))));
  }

  boolean contains(String activityId) {
    int wanted = checksum(activityId);
    return checksums().anyMatch(each -> each == wanted);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ForgottenIds ids && Arrays.equals(checksums, ids.checksums);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(checksums);
  }

  private static int checksum(String id) {
    CRC32 checksum = new CRC32();
    checksum.update(id.getBytes(UTF_8));
    return (int) checksum.getValue();
  }
}
