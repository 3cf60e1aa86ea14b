package io.rebalancer.record;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps any id or reason in a text column. PostgreSQL refuses NUL, and UTF-8 cannot hold half a
 * surrogate pair. So those, and U+FFFD itself, are stored as U+FFFD and four hexadecimal digits.
 * JSON documents have their own escapes, and are stored as they are.
 */
public final class SqlText {
  private static final char ESCAPE = '\uFFFD';
  private static final Pattern ESCAPED = Pattern.compile(ESCAPE + "([0-9a-f]{4})");

  private SqlText() {}

  /** The text as it is stored, and so as a query's parameter must give it. */
  public static String encode(String text) {
    StringBuilder stored = null;
    for (int i = 0; i < text.length(); ) {
      int point = text.codePointAt(i);
      if (point == 0
          || point == ESCAPE
          || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
        stored = stored == null ? new StringBuilder().append(text, 0, i) : stored;
        stored.append(ESCAPE).append(HexFormat.of().toHexDigits((char) point));
      } else if (stored != null) {
        stored.appendCodePoint(point);
      }
      i += Character.charCount(point);
    }
    return stored == null ? text : stored.toString();
  }

  public static String decode(String stored) {
    return stored.indexOf(ESCAPE) < 0
        ? stored
        : ESCAPED
            .matcher(stored)
            .replaceAll(
                match ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) HexFormat.fromHexDigits(match.group(1)))));
  }

  /** Reads and decodes a column that may be null. */
  public static @Nullable String read(ResultSet row, String column) throws SQLException {
    String stored = row.getString(column);
    return stored == null ? null : decode(stored);
  }
}
