package io.rebalancer.web.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.ServerHttpRequest;
import io.rebalancer.json.DocumentBounds;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/**
 * Reads request bodies, with a size limit on each and a memory budget for all that are in use at
 * once.
 */
@Singleton
public final class RequestBodies {
  static final String TOO_LARGE =
      "The document is above the limit of " + (DocumentBounds.MAX_BYTES >> 20) + " MiB.";

  /** A parsed document can take many times the memory of its text. */
  private static final int HEAP_DIVISOR = 64;

  private static final int CHUNK = 16 << 10;
  private static final int SMALL_BYTES = 32 << 10;

  /** Room for the largest document, and for small ones at the same time. */
  private static final int MIN_BUDGET = DocumentBounds.MAX_BYTES + (2 << 20);

  private final Semaphore budget =
      new Semaphore(
          (int)
              Math.max(
                  MIN_BUDGET, Math.min(Runtime.getRuntime().maxMemory() / HEAP_DIVISOR, 1 << 30)));

  /**
   * Reads the whole body, whatever its content type, and passes it to the action. It counts against
   * the budget until the action returns.
   */
  public <T> T use(HttpRequest<?> request, Function<byte[], T> action) {
    if (request.getContentLength() > DocumentBounds.MAX_BYTES) {
      throw tooLarge();
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    try (InputStream in = open(request)) {
      byte[] chunk = new byte[CHUNK];
      for (int size = in.read(chunk); size >= 0; size = in.read(chunk)) {
        if (body.size() + size > DocumentBounds.MAX_BYTES) {
          throw tooLarge();
        }
        if (!budget.tryAcquire(size)) {
          throw ApiException.busy(
              "Too many large documents are arriving at once. Try again shortly.");
        }
        body.write(chunk, 0, size);
      }
      return action.apply(body.toByteArray());
    } catch (IOException e) {
      throw cutShort();
    } finally {
      budget.release(body.size());
    }
  }

  /** Reads the body of a route that needs no token, whose callers must not use up the budget. */
  public static byte[] small(HttpRequest<?> request) {
    try (InputStream in = open(request)) {
      byte[] body = in.readNBytes(SMALL_BYTES + 1);
      if (body.length > SMALL_BYTES) {
        throw new ApiException(
            HttpStatus.REQUEST_ENTITY_TOO_LARGE,
            "The body is above the limit of " + (SMALL_BYTES >> 10) + " KiB.");
      }
      return body;
    } catch (IOException e) {
      throw cutShort();
    }
  }

  /** Refuses a document that has grown past the limit in being serialised again. */
  public static byte[] withinLimit(byte[] document) {
    if (document.length > DocumentBounds.MAX_BYTES) {
      throw tooLarge();
    }
    return document;
  }

  private static InputStream open(HttpRequest<?> request) {
    return ((ServerHttpRequest<?>) request).byteBody().toInputStream();
  }

  private static ApiException cutShort() {
    return new ApiException(HttpStatus.BAD_REQUEST, "The request ended before its body did.");
  }

  private static ApiException tooLarge() {
    return new ApiException(HttpStatus.REQUEST_ENTITY_TOO_LARGE, TOO_LARGE);
  }
}
