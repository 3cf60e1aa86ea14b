package io.rebalancer.book.ledger;

import java.util.List;

/**
 * What one activity realised or restated, or a part of that. A page replaces an earlier one with
 * the same key, so an empty one takes back the gains of an activity that no longer counts.
 *
 * @param entry identifies the activity by its id and its time. An id alone may be used again, and
 *     history that is sent again to a new account must not add its gains twice.
 * @param index counts the entry's pages from 0
 * @param timestamp the activity's
 * @param rank orders the activity of one timestamp
 */
public record GainsPage(
    String entry,
    int index,
    long timestamp,
    long rank,
    List<RealisedGain> gains,
    List<Restatement> restatements) {
  /**
   * The most gains, and the most restatements, in a page. A sale of many lots still fits in small
   * records.
   */
  static final int SIZE = 100;

  public GainsPage {
    gains = List.copyOf(gains);
    restatements = List.copyOf(restatements);
  }

  /** Unique for one investor. It has no slash. */
  public String key() {
    return entry + "." + index;
  }
}
