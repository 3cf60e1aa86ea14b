package io.rebalancer.book.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.random.RandomGenerator;
import java.util.zip.CRC32;

/**
 * The ids of orders, in base 62: 7 characters for the millisecond of sending, 10 random ones, and 3
 * check characters. So an id is unique with no counter that could be lost. The check tells the
 * service's ids from a broker's, however old they are, so the layout must never change.
 */
public final class OrderIds {
  /** Letters first, so that an id starts with one and no spreadsheet reads it as a number. */
  private static final String DIGITS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

  private static final long EPOCH = Instant.parse("2020-01-01T00:00:00Z").toEpochMilli();
  private static final int TIME_LENGTH = 7;
  private static final int RANDOM_LENGTH = 10;
  private static final int CHECK_LENGTH = 3;

  private OrderIds() {}

  public static String next(long now, RandomGenerator random) {
    return withCheck(
        digits(Math.max(0, now - EPOCH), TIME_LENGTH)
            + digits(random.nextLong() >>> 1, RANDOM_LENGTH));
  }

  /** Returns true if this id came from {@link #next}. */
  public static boolean isIssued(String id) {
    return id.length() == TIME_LENGTH + RANDOM_LENGTH + CHECK_LENGTH
        && id.equals(withCheck(id.substring(0, TIME_LENGTH + RANDOM_LENGTH)));
  }

  /** When the order with this issued id was sent, in epoch milliseconds. */
  public static long sentAt(String id) {
    long millis = 0;
    for (int i = 0; i < TIME_LENGTH; i++) {
      millis = millis * DIGITS.length() + DIGITS.indexOf(id.charAt(i));
    }
    return EPOCH + millis;
  }

  private static String withCheck(String start) {
    CRC32 crc = new CRC32();
    crc.update(start.getBytes(UTF_8));
    return start + digits(crc.getValue(), CHECK_LENGTH);
  }

  /** A number's lowest digits. */
  private static String digits(long number, int length) {
    char[] digits = new char[length];
    long rest = number;
    for (int i = length - 1; i >= 0; i--, rest /= DIGITS.length()) {
      digits[i] = DIGITS.charAt((int) (rest % DIGITS.length()));
    }
    return new String(digits);
  }
}
