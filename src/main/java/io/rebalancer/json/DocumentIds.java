package io.rebalancer.json;

import org.jspecify.annotations.Nullable;

/** Settles the id of a document that was also named from outside, as by a URL. */
final class DocumentIds {
  private DocumentIds() {}

  static String id(JsonField document, String field, @Nullable String address) {
    if (address == null) {
      return document.get(field).text();
    }
    if (!document.get(field, JsonField::text, address).equals(address)) {
      throw document
          .get(field)
          .mustBe(ErrorText.describe(address) + ", the id that it was sent to");
    }
    return address;
  }
}
