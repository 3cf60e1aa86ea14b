package io.rebalancer.history.csv;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Cleans the text of cells, and recognises missing values. */
public final class Cells {

  private static final int LONGEST_QUOTE = 40;
  private static final Pattern TERMINAL_CODE = Pattern.compile("\\x1B\\[[0-9;]*[A-Za-z]");
  private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\s]+");
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}]");
  private static final Pattern MISSING =
      Pattern.compile(
          "|[-–—.?]+|nan|nat|#?n[/.]?[ad]\\.?|null|none|<na>|#n/a n/a", Pattern.CASE_INSENSITIVE);
  private static final Pattern NOISE = Pattern.compile("^\\d\\. |[^\\p{L}\\p{N}]");

  private Cells() {}

  /** Normalises a word for look-up: lower case, with no accent, space or punctuation. */
  public static String key(String text) {
    String letters = Normalizer.normalize(text.toLowerCase(Locale.ROOT), Normalizer.Form.NFKD);
    return NOISE.matcher(letters.replace('ı', 'i')).replaceAll("");
  }

  /** Removes what an export may add: terminal codes, invisible characters and padding. */
  public static String clean(String cell) {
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
  public static String toHalfWidth(String cell) {
    return isPrintableAscii(cell) ? cell : Normalizer.normalize(cell, Normalizer.Form.NFKC);
  }

  /** Returns true if the cell is empty or holds a placeholder such as N/A. */
  public static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (!Character.isDigit(cell.charAt(0)) && MISSING.matcher(cell).matches());
  }

  public static String quote(String cell) {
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
