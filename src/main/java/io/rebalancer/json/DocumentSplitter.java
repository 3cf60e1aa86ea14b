package io.rebalancer.json;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Splits UTF-8 text into problem documents without parsing it, so that a malformed problem does not
 * affect the next.
 *
 * <p>A line whose brackets balance is one problem. After the first such line the input counts as
 * JSON Lines, and every line is one problem. Otherwise a problem spans several lines, up to the
 * next line that starts one.
 */
final class DocumentSplitter implements Closeable {
  private static final Pattern PROBLEM_START =
      Pattern.compile("\\s*\\{\\s*\"(market|prices|subscription|previous)\"\\s*:\\s*[{\"]");
  private static final int LOOKAHEAD_BYTES = 64;

  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int end;
  private boolean afterCarriageReturn;

  private byte[] document = new byte[1 << 12];
  private long length;
  private int depth;
  private boolean inString;
  private boolean escaped;
  private boolean blank;

  private long linesRead;
  private long firstLine;
  private boolean jsonLines;

  DocumentSplitter(InputStream in) {
    this.in = in;
  }

  /**
   * Moves to the next document, and returns false at the end. It reads no more than it needs, so a
   * caller on a pipe can wait for each answer before it sends the next problem.
   */
  boolean advance() throws IOException {
    do {
      if (!fillBuffer(1)) {
        return false;
      }
      length = 0;
      depth = 0;
      blank = true;
      readLine();
    } while (blank);
    firstLine = linesRead;
    if (depth <= 0 || (jsonLines && length > 1)) {
      jsonLines |= document[0] == '{' && depth == 0;
      return true;
    }
    while (fillBuffer(1) && !atProblemStart()) {
      append((byte) '\n');
      readLine();
    }
    return true;
  }

  long firstLine() {
    return firstLine;
  }

  JsonField parse(String name) {
    if (length > DocumentBounds.MAX_BYTES) {
      throw DocumentBounds.tooLarge(name);
    }
    return JsonField.parse(name, document, (int) length, firstLine);
  }

  /** The line of a field of the current document, or the document's first line if not found. */
  long lineOf(String name, String field) {
    int line =
        length > DocumentBounds.MAX_BYTES
            ? 0
            : FieldLocator.find(name, field, document, (int) length);
    return firstLine + Math.max(0, line - 1);
  }

  private boolean atProblemStart() throws IOException {
    if (depth <= 0) {
      return buffer[position] == '{';
    }
    fillBuffer(LOOKAHEAD_BYTES);
    String head =
        new String(
            buffer,
            position,
            Math.min(LOOKAHEAD_BYTES, end - position),
            StandardCharsets.ISO_8859_1);
    return PROBLEM_START.matcher(head.lines().findFirst().orElse("")).lookingAt();
  }

  private void readLine() throws IOException {
    linesRead++;
    inString = false;
    escaped = false;
    while (position < end || fillBuffer(1)) {
      byte next = buffer[position++];
      if (next == '\n' || next == '\r') {
        afterCarriageReturn = next == '\r';
        return;
      }
      append(next);
      trackNesting(next);
      if (length == 3 && document[0] == (byte) 0xEF && document[1] == (byte) 0xBB) {
        length = 0; // Drop a byte-order mark. Concatenated files can have one on any line.
        blank = true;
      }
    }
  }

  private void trackNesting(byte next) {
    blank &= next == ' ' || next == '\t';
    if (escaped) {
      escaped = false;
    } else if (next == '"') {
      inString = !inString;
    } else if (inString) {
      escaped = next == '\\';
    } else if (next == '{' || next == '[') {
      depth++;
    } else if (next == '}' || next == ']') {
      depth--;
    }
  }

  /** Bytes beyond the size limit are counted but not stored. */
  private void append(byte next) {
    if (length < DocumentBounds.MAX_BYTES) {
      if (length == document.length) {
        document = Arrays.copyOf(document, 2 * document.length);
      }
      document[(int) length] = next;
    }
    length++;
  }

  /** Buffers {@code count} bytes, or all that are left. Returns false if there are none. */
  private boolean fillBuffer(int count) throws IOException {
    while (end - position < count) {
      System.arraycopy(buffer, position, buffer, 0, end - position);
      end -= position;
      position = 0;
      int read = in.read(buffer, end, buffer.length - end);
      if (read < 0) {
        break;
      }
      end += read;
    }
    if (afterCarriageReturn && position < end) {
      afterCarriageReturn = false;
      if (buffer[position] == '\n') {
        position++;
        return fillBuffer(count);
      }
    }
    return position < end;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
