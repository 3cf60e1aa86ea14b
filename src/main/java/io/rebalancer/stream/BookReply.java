package io.rebalancer.stream;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value of the instances topic: one book's answer to an approval or a pause. An older instance
 * takes it for a load report of no duration, and ignores it. Fields may only be added.
 *
 * @param refusal why the book did not do it; null if it did
 * @param pauseTimestamp for a pause, that of the pause or resumption that is now in force
 */
public record BookReply(
    int version,
    List<String> orderIds,
    List<String> cutSymbols,
    @Nullable String refusal,
    long pauseTimestamp) {
  /** The start of the record's key, which tells it from a load report. */
  public static final String KEY_PREFIX = "reply/";

  /** A lower one would be taken for the load report of an instance of release 1. */
  static final int VERSION = 2;

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  static String key(String replyId, int book) {
    return KEY_PREFIX + replyId + "/" + book;
  }

  byte[] encode() {
    try {
      return JSON.writeValueAsBytes(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static BookReply decode(byte[] json) {
    try {
      return JSON.readValue(json, BookReply.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
