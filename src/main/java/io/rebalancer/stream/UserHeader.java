package io.rebalancer.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** The record header that names the user who made a write. */
final class UserHeader {
  static final String NAME = "Rebalancer-User";

  /** A longer name is cut, so that it fits the margin of {@link RecordLimit}. */
  static final int MAX_CHARACTERS = 512;

  private static final int MAX_UTF8_BYTES = 4 * MAX_CHARACTERS;

  private UserHeader() {}

  /** Headers with this user, or none for null. */
  static Headers of(@Nullable String user) {
    Headers headers = new RecordHeaders();
    return user == null ? headers : headers.add(NAME, printable(user).getBytes(UTF_8));
  }

  /** The user in the last such header, or null. Any producer may have written it. */
  static @Nullable String read(Headers headers) {
    String user = null;
    for (Header header : headers) {
      byte[] value = header.value();
      if (header.key().equalsIgnoreCase(NAME) && value != null && value.length > 0) {
        user = printable(new String(value, 0, Math.min(value.length, MAX_UTF8_BYTES), UTF_8));
      }
    }
    return user;
  }

  /** A control character could break a line of a log, and PostgreSQL cannot store a NUL. */
  static String printable(String user) {
    StringBuilder name = new StringBuilder();
    user.codePoints()
        .limit(MAX_CHARACTERS)
        .forEach(c -> name.appendCodePoint(Character.isISOControl(c) ? '\uFFFD' : c));
    return name.toString();
  }
}
