package io.rebalancer.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.catalog.ModelCatalog;
import io.rebalancer.model.catalog.OwnTerms;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A subscription as it is sent, which may follow a model.
 *
 * @param stated the whole subscription, or for a follower its account. A follower's terms here are
 *     not the ones in force: see {@link #resolve}.
 * @param ownTerms null unless it follows a model
 */
public record SubscriptionDocument(Subscription stated, @Nullable OwnTerms ownTerms) {
  public static SubscriptionDocument read(byte[] json) {
    return read(JsonField.parse(SubscriptionJson.DOCUMENT, json), null);
  }

  /** Reads a document that may leave its investor out, but may not give another. */
  public static SubscriptionDocument read(byte[] json, String investorId) {
    return read(JsonField.parse(SubscriptionJson.DOCUMENT, json), investorId);
  }

  public static SubscriptionDocument read(Path file) {
    return DocumentFiles.read(SubscriptionJson.DOCUMENT, file, source -> read(source, null));
  }

  static SubscriptionDocument read(JsonField source, @Nullable String expectedId) {
    if (!source.has("modelId")) {
      return new SubscriptionDocument(SubscriptionJson.read(source, expectedId), null);
    }
    Subscription stated = OwnTermsJson.provisional(source, expectedId);
    return new SubscriptionDocument(stated, OwnTermsJson.of(source, stated.investorId()));
  }

  /** The document that, sent again, would change nothing. */
  public static SubscriptionDocument of(AccountView account) {
    return new SubscriptionDocument(account.subscription(), account.ownTerms());
  }

  public static SubscriptionDocument of(SubscriptionUpdate update) {
    return new SubscriptionDocument(update.subscription(), update.ownTerms());
  }

  public @Nullable String modelId() {
    return ownTerms == null ? null : ownTerms.modelId();
  }

  /**
   * The account with the terms that are in force under these models.
   *
   * @throws InvalidInputException if the model or a part of it is missing, or if the terms do not
   *     fit each other
   */
  public Subscription resolve(ModelCatalog models) {
    if (ownTerms == null) {
      return stated;
    }
    return ownTerms.resolve(models).toBuilder()
        .account(stated.account())
        .reserve(stated.reserve())
        .yearToDate(stated.yearToDate())
        .lossSales(stated.lossSales())
        .washableLosses(stated.washableLosses())
        .build();
  }

  public SubscriptionUpdate toEvent(long timestamp) {
    return new SubscriptionUpdate(stated, ownTerms, timestamp);
  }

  public byte[] write() {
    if (ownTerms == null) {
      return SubscriptionJson.write(stated);
    }
    Map<String, Object> own =
        JsonField.parseStored(SubscriptionJson.DOCUMENT, ownTerms.json().getBytes(UTF_8)).fields();
    return DocumentWriter.document(
        stated,
        (writer, account) -> {
          writer.parsedFields(own);
          SubscriptionJson.writeAccount(writer, account);
        });
  }
}
