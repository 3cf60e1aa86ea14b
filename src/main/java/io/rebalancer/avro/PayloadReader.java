package io.rebalancer.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Reads Avro's primitive values. Avro's own decoder allocates whatever length a payload claims, and
 * takes any byte for a boolean, so those are checked here.
 */
final class PayloadReader {
  private final BinaryDecoder decoder;

  PayloadReader(byte[] bytes, int start) {
    decoder = DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
  }

  int remaining() throws IOException {
    return decoder.inputStream().available();
  }

  int readInt() throws IOException {
    return decoder.readInt();
  }

  long readLong() throws IOException {
    return decoder.readLong();
  }

  float readFloat() throws IOException {
    return decoder.readFloat();
  }

  double readDouble() throws IOException {
    return decoder.readDouble();
  }

  boolean readBoolean() throws IOException {
    byte value = readFixed(1)[0];
    if (value != 0 && value != 1) {
      throw new IOException("a boolean is " + value);
    }
    return value == 1;
  }

  /** The position of an enum's symbol or of a union's branch. */
  int readIndex(int choices) throws IOException {
    int index = readInt();
    if (index < 0 || index >= choices) {
      throw new IOException("it takes choice " + index + " of a union or enum that has " + choices);
    }
    return index;
  }

  /** The number of items in the next block of an array or a map, which is 0 at its end. */
  long readBlockSize() throws IOException {
    long count = readLong();
    if (count >= 0) {
      return count;
    }
    // A negative count is followed by the block's size in bytes.
    readLong();
    return count == Long.MIN_VALUE ? Long.MAX_VALUE : -count;
  }

  String readString() throws IOException {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(readBytes())).toString();
    } catch (CharacterCodingException e) {
      throw new IOException("a string is not UTF-8", e);
    }
  }

  byte[] readBytes() throws IOException {
    return readFixed(readLong());
  }

  byte[] readFixed(long length) throws IOException {
    if (length < 0) {
      throw new IOException("a length is " + length);
    }
    if (length > remaining()) {
      throw new EOFException();
    }
    byte[] bytes = new byte[(int) length];
    decoder.readFixed(bytes);
    return bytes;
  }
}
