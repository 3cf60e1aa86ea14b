package io.rebalancer.json;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Cuts UTF-8 text into problems without parsing it, so that a broken one spoils no other.
 *
 * <p>A line whose brackets close is a problem, and after one such line so is every line. Otherwise
 * the problem is laid out over several lines, and runs to the next line that opens one.
 */
final class DocumentSplitter implements Closeable {
  private static final Pattern OPENS_PROBLEM =
      Pattern.compile("\\s*\\{\\s*\"(market|prices|subscription|previous)\"\\s*:\\s*[{\"]");
  private static final int HEAD = 64;

  private final InputStream in;
  private final byte[] block = new byte[1 << 16];
  private int at;
  private int end;
  private boolean afterReturn;

  private byte[] document = new byte[1 << 12];
  private long length;
  private int depth;
  private boolean inText;
  private boolean escaped;
  private boolean blank;

  private long linesRead;
  private long firstLine;
  private boolean jsonLines;

  DocumentSplitter(InputStream in) {
    this.in = in;
  }

  /** Moves to the next document. It reads no further than it must, so a pipe can be a dialogue. */
  boolean advance() throws IOException {
    do {
      if (!buffered(1)) {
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
    while (buffered(1) && !opensProblem()) {
      append((byte) '\n');
      readLine();
    }
    return true;
  }

  long firstLine() {
    return firstLine;
  }

  JsonField parse(String name) {
    if (length > JsonLimits.MAX_BYTES) {
      throw JsonLimits.tooLarge(name);
    }
    return JsonField.parse(name, document, (int) length, firstLine);
  }

  /** The line of a field of this document, or else its first line. */
  long lineOf(String name, String field) {
    int line =
        length > JsonLimits.MAX_BYTES ? 0 : FieldLine.find(name, field, document, (int) length);
    return firstLine + Math.max(0, line - 1);
  }

  private boolean opensProblem() throws IOException {
    if (depth <= 0) {
      return block[at] == '{';
    }
    buffered(HEAD);
    String head = new String(block, at, Math.min(HEAD, end - at), StandardCharsets.ISO_8859_1);
    return OPENS_PROBLEM.matcher(head.lines().findFirst().orElse("")).lookingAt();
  }

  private void readLine() throws IOException {
    linesRead++;
    inText = false;
    escaped = false;
    while (at < end || buffered(1)) {
      byte next = block[at++];
      if (next == '\n' || next == '\r') {
        afterReturn = next == '\r';
        return;
      }
      append(next);
      follow(next);
      if (length == 3 && document[0] == (byte) 0xEF && document[1] == (byte) 0xBB) {
        length = 0; // A byte-order mark, which files joined end to end have on any line.
        blank = true;
      }
    }
  }

  private void follow(byte next) {
    blank &= next == ' ' || next == '\t';
    if (escaped) {
      escaped = false;
    } else if (next == '"') {
      inText = !inText;
    } else if (inText) {
      escaped = next == '\\';
    } else if (next == '{' || next == '[') {
      depth++;
    } else if (next == '}' || next == ']') {
      depth--;
    }
  }

  /** Past the limit, bytes are only counted. */
  private void append(byte next) {
    if (length < JsonLimits.MAX_BYTES) {
      if (length == document.length) {
        document = Arrays.copyOf(document, 2 * document.length);
      }
      document[(int) length] = next;
    }
    length++;
  }

  /** Buffers so many bytes, or all that are left, and tells whether there is any. */
  private boolean buffered(int count) throws IOException {
    while (end - at < count) {
      System.arraycopy(block, at, block, 0, end - at);
      end -= at;
      at = 0;
      int read = in.read(block, end, block.length - end);
      if (read < 0) {
        break;
      }
      end += read;
    }
    if (afterReturn && at < end) {
      afterReturn = false;
      if (block[at] == '\n') {
        at++;
        return buffered(count);
      }
    }
    return at < end;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
