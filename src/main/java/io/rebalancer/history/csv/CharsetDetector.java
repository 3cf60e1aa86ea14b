package io.rebalancer.history.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a file as text, detecting its encoding. */
final class CharsetDetector {

  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final List<String> CODE_PAGES =
      List.of(
          "windows-1252",
          "windows-1250",
          "windows-1251",
          "windows-1254",
          "GB18030",
          "windows-31j",
          "x-windows-949",
          "Big5");

  /** Signs that text is not windows-1252: three non-ASCII bytes in a row, or a UTF-8 sequence. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[\\x80-\\xFF]{3}|[\\xC2-\\xDF][\\x80-\\xBF]");

  private static final int SAMPLE_LENGTH = 4096;

  private CharsetDetector() {}

  static String read(TextFile source) {
    byte[] bytes = source.bytes();
    if (startsWith(bytes, 'P', 'K', 3, 4)
        || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)
        || startsWith(bytes, 0x1F, 0x8B)) {
      throw source.refuse("is a workbook or an archive, not text. Save it as CSV.");
    }
    if (startsWith(bytes, '%', 'P', 'D', 'F')) {
      throw source.refuse("is a PDF document, not a table. Export it as CSV.");
    }
    Charset given = source.encoding();
    // --encoding applies to all of a command's files, so a file that is clearly Unicode overrides
    // it.
    Charset detected =
        given != null && startsWith(bytes, 0xEF, 0xBB, 0xBF) ? UTF_8 : detectUtf16Or32(bytes);
    Charset charset = detected == null ? given : detected;
    if (charset == null && isBinary(bytes)) {
      throw source.refuse("is a binary file, not text. Save it as CSV.");
    }
    String text = decodeStrictly(bytes, requireNonNullElse(charset, UTF_8));
    if (text != null) {
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
    if (charset != null) {
      throw source.refuse("is not " + charset + " text. Name its encoding with --encoding.");
    }
    Charset page = detectCodePage(source, bytes);
    if (page == null) {
      source.note(
          "is in an encoding that its headers do not show, so only its ASCII was read (--encoding names it).");
      return new String(bytes, StandardCharsets.US_ASCII);
    }
    source.note("is not UTF-8, and was read as " + page + " (--encoding names another).");
    return new String(bytes, page);
  }

  /** Text has a stray control character at most, but an image or a program is full of them. */
  private static boolean isBinary(byte[] bytes) {
    int length = Math.min(bytes.length, SAMPLE_LENGTH);
    long controls = IntStream.range(0, length).filter(i -> bytes[i] > 0 && bytes[i] < '\t').count();
    return controls > 2 + length / 100;
  }

  /**
   * Detects UTF-16 or UTF-32 by its byte-order mark, or UTF-16 by its zero bytes. Otherwise null.
   */
  private static @Nullable Charset detectUtf16Or32(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
      return StandardCharsets.UTF_16;
    }
    int length = Math.min(bytes.length, SAMPLE_LENGTH);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) <= length / 4) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  /**
   * Picks the code page that decodes the most headers into known words. If none does, returns
   * windows-1252 for text that looks Western, and otherwise null.
   */
  private static @Nullable Charset detectCodePage(TextFile source, byte[] bytes) {
    Charset best = WESTERN;
    long mostWords = 0;
    for (String name : CODE_PAGES) {
      String text = Charset.isSupported(name) ? decodeStrictly(bytes, Charset.forName(name)) : null;
      long words = text == null ? 0 : countNonAsciiHeaders(source, text);
      if (words > mostWords) {
        best = Charset.forName(name);
        mostWords = words;
      }
    }
    boolean isWestern = !NOT_WESTERN.matcher(new String(bytes, StandardCharsets.ISO_8859_1)).find();
    return mostWords > 0 || isWestern ? best : null;
  }

  private static long countNonAsciiHeaders(TextFile source, String text) {
    return Pattern.compile("[,;|\\t\\r\\n\"]")
        .splitAsStream(text.substring(0, Math.min(text.length(), SAMPLE_LENGTH)))
        .filter(cell -> cell.chars().anyMatch(c -> c > 0x7F && Character.isLetter(c)))
        .filter(source::isHeader)
        .count();
  }

  private static @Nullable String decodeStrictly(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    return bytes.length >= mark.length
        && IntStream.range(0, mark.length).allMatch(i -> bytes[i] == (byte) mark[i]);
  }
}
