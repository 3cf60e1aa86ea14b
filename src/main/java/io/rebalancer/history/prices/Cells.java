package io.rebalancer.history.prices;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Cleans the text of cells, and recognises missing values. */
final class Cells {

  private static final int LONGEST_QUOTE = 40;
  private static final Pattern TERMINAL_CODE = Pattern.compile("\\x1B\\[[0-9;]*[A-Za-z]");
  private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\s]+");
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}]");
  private static final Pattern MISSING =
      Pattern.compile(
          "|[-–—.?]+|nan|nat|#?n[/.]?[ad]\\.?|null|none|<na>|#n/a n/a", Pattern.CASE_INSENSITIVE);

  private Cells() {}

  /** Removes what an export may add: terminal codes, invisible characters and padding. */
  static String clean(String cell) {
    String text = cell;
    if (!isPrintableAscii(text)) {
      text = SPACE.matcher(TERMINAL_CODE.matcher(text).replaceAll("")).replaceAll(" ");
      text = Normalizer.normalize(INVISIBLE.matcher(text).replaceAll(""), Normalizer.Form.NFC);
    }
    text = text.strip();
    // Exports write ="0700" or '0700 so that a spreadsheet keeps the leading zeros.
    if (text.length() > 2 && text.startsWith("=\"") && text.endsWith("\"")) {
      return text.substring(2, text.length() - 1);
    }
    return text.startsWith("'") ? text.substring(1) : text;
  }

  /** Converts full-width digits and letters to ASCII. */
  static String toHalfWidth(String cell) {
    return isPrintableAscii(cell) ? cell : Normalizer.normalize(cell, Normalizer.Form.NFKC);
  }

  /** Returns true if the cell is empty or holds a placeholder such as N/A. */
  static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (!Character.isDigit(cell.charAt(0)) && MISSING.matcher(cell).matches());
  }

  static String quote(String cell) {
    return '"'
        + (cell.length() > LONGEST_QUOTE ? cell.substring(0, LONGEST_QUOTE) + "..." : cell)
        + '"';
  }

  private static boolean isPrintableAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }
}
