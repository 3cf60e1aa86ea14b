package io.rebalancer.json;

import org.jspecify.annotations.Nullable;

/** Settles the id of a document that was also named from outside, as by a URL. */
final class DocumentIds {
  private DocumentIds() {}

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
