package io.rebalancer.json;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Transcodes JSON text from UTF-16 or UTF-32 to UTF-8, so that it can be split into lines byte by
 * byte.
 */
final class Utf8Input extends InputStream {
  private final Reader text;
  private final char[] chars = new char[8192];
  private ByteBuffer bytes = ByteBuffer.allocate(0);

  private Utf8Input(Reader text) {
    this.text = text;
  }

  static InputStream of(InputStream in) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(in, 4);
    byte[] head = stream.readNBytes(4);
    stream.unread(head);
    Charset wide = head.length < 4 ? null : wideCharset(head);
    return wide == null ? stream : new Utf8Input(new InputStreamReader(stream, wide));
  }

  /**
   * Detects UTF-16 and UTF-32, and returns null for UTF-8. JSON starts with a byte-order mark or
   * with ASCII, so the zero bytes reveal the encoding.
   */
  private static @Nullable Charset wideCharset(byte[] head) {
    if (head[0] == 0 || (head[0] == (byte) 0xFE && head[1] == (byte) 0xFF)) {
      return head[1] == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE;
    }
    if (head[1] == 0 || (head[0] == (byte) 0xFF && head[1] == (byte) 0xFE)) {
      return head[2] == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    return null;
  }

  @Override
  public int read() throws IOException {
    return refill() ? bytes.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!refill()) {
      return -1;
    }
    int count = Math.min(length, bytes.remaining());
    bytes.get(into, offset, count);
    return count;
  }

  private boolean refill() throws IOException {
    if (bytes.hasRemaining()) {
      return true;
    }
    int count = text.read(chars, 0, chars.length - 1);
    if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
      count += Math.max(0, text.read(chars, count, 1));
    }
    bytes = StandardCharsets.UTF_8.encode(new String(chars, 0, Math.max(0, count)));
    return count > 0;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
