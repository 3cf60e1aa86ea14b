package io.rebalancer.json;

import io.rebalancer.book.event.EventChecks;
import io.rebalancer.model.Account;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A market, a model and terms, which make a subscription of each account that is imported. */
public final class SubscriptionTemplate {

  private static final String DOCUMENT = "terms";

  private final Map<String, Object> ids = new LinkedHashMap<>();
  private final Map<String, Object> terms;

  /**
   * Throws {@link InvalidInputException} if the terms are not valid.
   *
   * @param termsJson any of a subscription's fields, but not the investor or the account
   */
  public SubscriptionTemplate(
      String marketId, @Nullable String modelId, byte @Nullable [] termsJson) {
    JsonField source =
        JsonField.parse(DOCUMENT, termsJson == null ? new byte[] {'{', '}'} : termsJson);
    for (String field : List.of("investorId", "cash", "holdings", "accountAsOf")) {
      if (source.has(field)) {
        throw source
            .get(field)
            .invalid("comes from the broker's file, so the terms must leave it out");
      }
    }
    terms = source.fields();
    putId(source, "marketId", marketId);
    putId(source, "modelId", modelId);
    if (termsJson != null || modelId != null) {
      write("account", Account.of(0), true);
    }
  }

  private void putId(JsonField source, String field, @Nullable String id) {
    if (id != null) {
      EventChecks.name(field, id);
      ids.put(field, DocumentIds.resolve(source, field, id));
      terms.remove(field);
    }
  }

  /** Returns false if there is neither a model nor terms, so that the service would refuse it. */
  public boolean isComplete() {
    return ids.containsKey("modelId") || !terms.isEmpty();
  }

  /**
   * Writes an account's subscription. If the template is complete, this is checked as the service
   * checks it, and throws {@link InvalidInputException}.
   */
  public byte[] write(String investorId, Account account) {
    return write(investorId, account, isComplete());
  }

  private byte[] write(String investorId, Account account, boolean checked) {
    byte[] json =
        DocumentWriter.document(
            account,
            (writer, balance) -> {
              writer.text("investorId", investorId);
              writer.parsedFields(ids);
              SubscriptionJson.writeBalance(writer, balance);
              writer.parsedFields(terms);
            });
    if (checked) {
      SubscriptionDocument.read(json);
    }
    return json;
  }
}
