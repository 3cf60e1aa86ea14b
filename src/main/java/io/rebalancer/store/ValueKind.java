package io.rebalancer.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of stored value. Every value starts with two bytes: its format version, and its kind's
 * tag. Each kind has its own version, so a change to one leaves the others readable by the release
 * before.
 *
 * <p>To change a format, raise its current version here, and keep reading the older ones by asking
 * {@link Decoder#version}. A test needs a sample of every version from the first to the current.
 */
enum ValueKind {
  MARKET('M', 1, 1),
  MARKET_CONTENT('m', 1, 4),
  SYMBOL('S', 1, 2),
  INVESTOR('I', 1, 6),
  JOURNAL_ENTRY('J', 1, 4),
  DECISION('A', 1, 2),
  ORDERS('O', 2, 2),
  PROPOSAL('L', 2, 2),
  PAUSE('H', 2, 2),
  MODEL('W', 2, 2),
  MARKET_CHANGE('C', 2, 3),
  READ_POSITION('R', 2, 2),
  IDEMPOTENCY_KEY('K', 2, 2),
  STORE_HEADER('B', 2, 2),
  PRICE_UPDATE('P', 1, 1),
  ACCOUNT_VIEW('V', 1, 5),
  GAINS_PAGE('G', 2, 2),
  QUOTES('Q', 1, 1),
  RECORD_ENTRY('E', 2, 2);

  private static final List<ValueKind> ALL = List.of(values());

  final char tag;
  final int firstVersion;

  /** The version that this release writes. */
  final int currentVersion;

  ValueKind(char tag, int firstVersion, int currentVersion) {
    this.tag = tag;
    this.firstVersion = firstVersion;
    this.currentVersion = currentVersion;
  }

  static @Nullable ValueKind withTag(int tag) {
    for (ValueKind kind : ALL) {
      if (kind.tag == tag) {
        return kind;
      }
    }
    return null;
  }
}
