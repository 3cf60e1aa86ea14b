package io.rebalancer.book.investor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.ledger.JournalEntry;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Checksums of the ids that last expired from a journal. A cancel or correction of one of them is
 * rejected at once. For an older one, that happens when it has waited in vain.
 *
 * @param checksums oldest first
 */
public record ForgottenIds(List<Integer> checksums) {
  public static final ForgottenIds NONE = new ForgottenIds(List.of());

  /** They are written with every change of the account, so they are few. */
  private static final int KEPT = 128;

  public ForgottenIds {
    checksums =
        List.copyOf(checksums.subList(Math.max(0, checksums.size() - KEPT), checksums.size()));
  }

  ForgottenIds plus(List<JournalEntry> expired) {
    return new ForgottenIds(
        Stream.concat(
                checksums.stream(),
                expired.stream().map(entry -> checksum(entry.activity().activityId())))
            .toList());
  }

  boolean contains(String activityId) {
    return checksums.contains(checksum(activityId));
  }

  private static int checksum(String id) {
    CRC32 checksum = new CRC32();
    checksum.update(id.getBytes(UTF_8));
    return (int) checksum.getValue();
  }
}
