package io.rebalancer.book.ledger;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a journal entry keeps of the gains that its booking gave. They go on counting after a
 * subscription has replaced the lots that they came from.
 *
 * @param digest tells whether a replay has changed the pages that were published
 * @param pages how many were published. There are none for a sale whose gain is unknown.
 * @param gains what it adds to the net gain, by the time of the sale. A purchase adds to earlier
 *     sales.
 * @param lossSaleOn the date, if it sold any lot at a loss, or if its gain is unknown
 */
public record GainsOutcome(
    long digest, int pages, List<DatedGain> gains, @Nullable LocalDate lossSaleOn) {
  /** A net gain, and the time that decides its year. */
  public record DatedGain(long timestamp, BigDecimal amount) {}

  public GainsOutcome {
    gains = List.copyOf(gains);
  }
}
