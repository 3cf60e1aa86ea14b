package io.rebalancer.json;

import org.jspecify.annotations.Nullable;

/** Reads the id of a document whose id may also be given from outside, as in a request's URL. */
final class DocumentIds {
  private DocumentIds() {}

  /** With an {@code expectedId}, the document may leave its id out, but may not give another. */
  static String resolve(JsonField document, String field, @Nullable String expectedId) {
    if (expectedId == null) {
      return document.get(field).text();
    }
    if (!document.get(field, JsonField::text, expectedId).equals(expectedId)) {
      throw document
          .get(field)
          .mustBe(ErrorText.describe(expectedId) + ", the id that it was sent to");
    }
    return expectedId;
  }
}
