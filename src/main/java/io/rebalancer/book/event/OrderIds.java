package io.rebalancer.book.event;

import java.nio.charset.StandardCharsets;
import java.util.random.RandomGenerator;
import java.util.zip.CRC32;

/**
 * The ids of orders: a letter, 15 more random letters and digits, and 4 check characters. The
 * random part has 95 bits, so an id is unique with no counter that could be lost. The check tells
 * the service's ids from a broker's, however old they are, so its formula must never change.
 */
public final class OrderIds {
  private static final String CHARACTERS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  private static final int LETTERS = 52;
  private static final int RANDOM_LENGTH = 16;
  private static final int LENGTH = 20;

  private OrderIds() {}

  public static String next(RandomGenerator random) {
    // A letter first, so that no spreadsheet reads it as a number.
    StringBuilder id = new StringBuilder().append(CHARACTERS.charAt(random.nextInt(LETTERS)));
    append(id, random.nextLong() >>> 1, RANDOM_LENGTH / 2);
    append(id, random.nextLong() >>> 1, RANDOM_LENGTH);
    return withCheck(id.toString());
  }

  /** Returns true if this id came from {@link #next}. */
  public static boolean isIssued(String id) {
    return id.length() == LENGTH && id.equals(withCheck(id.substring(0, RANDOM_LENGTH)));
  }

  private static String withCheck(String randomPart) {
    CRC32 crc = new CRC32();
    crc.update(randomPart.getBytes(StandardCharsets.UTF_8));
    StringBuilder id = new StringBuilder(randomPart);
    append(id, crc.getValue(), LENGTH);
    return id.toString();
  }

  /** Appends a number's lowest digits in base 62, until the id has the given length. */
  private static void append(StringBuilder id, long number, int length) {
    for (long rest = number; id.length() < length; rest /= CHARACTERS.length()) {
      id.append(CHARACTERS.charAt((int) (rest % CHARACTERS.length())));
    }
  }
}
