package io.rebalancer.web.imports;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.json.SubscriptionJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Unlisted;
import io.rebalancer.web.http.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The terms with which an imported account is sent.
 *
 * @param fields the subscription without its investor, market and account
 * @param dropped the account's own terms that it loses, such as {@code limits.maxWeight}
 */
record ImportTerms(ObjectNode fields, List<String> dropped) {
  private static final List<String> ACCOUNT = List.of("cash", "holdings", "accountAsOf");

  /**
   * The books keep these when a subscription leaves them out. Stated again with the file's date,
   * they would count the activity since then twice.
   */
  private static final List<String> RUNNING =
      List.of("reserve", "yearToDate", "lossSales", "washableLosses");

  /** What an account that is already in the ledger makes of the request's model and terms. */
  enum ExistingAccounts {
    /** It takes neither. */
    KEEP,
    /**
     * It takes both, and keeps its other own terms, apart from a benchmark that hides the model.
     */
    MOVE,
    /** It takes both, and keeps nothing of its own. */
    RESET
  }

  /** The ledger is null for a new account. */
  static ImportTerms of(ImportRequest request, @Nullable AccountView ledger) {
    ObjectNode chosen = JsonNodeFactory.instance.objectNode();
    if (request.modelId() != null) {
      chosen.put("modelId", request.modelId());
    }
    if (request.terms() != null) {
      chosen.setAll(request.terms());
    }
    if (ledger == null) {
      return new ImportTerms(chosen, List.of());
    }
    ObjectNode own = ownTerms(ledger);
    ObjectNode after =
        switch (request.existing()) {
          case KEEP -> own;
          case MOVE -> moved(own, chosen);
          case RESET -> chosen;
        };
    return new ImportTerms(
        after,
        names(own).stream()
            .filter(name -> !valueOf(own, name).equals(valueOf(after, name)))
            .toList());
  }

  private static ObjectNode ownTerms(AccountView ledger) {
    Subscription terms = ledger.subscription().toBuilder().account(null).build();
    ObjectNode own = tree(new SubscriptionDocument(terms, ledger.ownTerms()).write());
    own.remove(RUNNING).remove(List.of("investorId", "marketId"));
    if (ledger.ownTerms() == null) {
      // The writer spells out defaults, which would win over a model's terms.
      Subscription plain =
          Subscription.builder("any", "any").objective(terms.objective()).targetReturn(0.0).build();
      tree(SubscriptionJson.write(plain))
          .remove(List.of("objective", "targetReturn"))
          .properties()
          .stream()
          .filter(byDefault -> byDefault.getValue().equals(own.get(byDefault.getKey())))
          .forEach(byDefault -> own.remove(byDefault.getKey()));
    }
    return own;
  }

  private static ObjectNode moved(ObjectNode own, ObjectNode chosen) {
    ObjectNode after = own.deepCopy();
    if (chosen.has("modelId") && !chosen.get("modelId").equals(own.get("modelId"))) {
      after.remove("benchmark");
    }
    after.setAll(chosen);
    if (own.get("limits") instanceof ObjectNode kept
        && chosen.get("limits") instanceof ObjectNode added) {
      after.set("limits", kept.deepCopy().setAll(added));
    }
    return after;
  }

  /** The account's own terms, which win over its model's. Each limit is a term. */
  List<String> names() {
    return names(fields);
  }

  private static List<String> names(ObjectNode terms) {
    List<String> names = new ArrayList<>();
    terms.fieldNames().forEachRemaining(names::add);
    names.removeAll(List.of("modelId", "limits"));
    terms.path("limits").fieldNames().forEachRemaining(limit -> names.add("limits." + limit));
    return names;
  }

  private static JsonNode valueOf(ObjectNode terms, String name) {
    return terms.at("/" + name.replace('.', '/'));
  }

  @Nullable String modelId() {
    return fields.path("modelId").textValue();
  }

  /** The account's own rule, which a model may leave open. */
  Unlisted unlisted() {
    return fields.path("unlisted").asText().equals("IGNORE") ? Unlisted.IGNORE : Unlisted.WAIT;
  }

  ImportTerms ignoringUnlisted() {
    return new ImportTerms(fields.deepCopy().put("unlisted", "IGNORE"), dropped);
  }

  /** Returns true if the account would have the terms that it has in the ledger. */
  boolean areThoseOf(AccountView ledger) {
    return fields.equals(ownTerms(ledger));
  }

  /** The whole document. */
  byte[] subscription(String investorId, String marketId, Account account) {
    Subscription holder =
        Subscription.builder(investorId, marketId)
            .account(account)
            .objective(Objective.of(1))
            .build();
    ObjectNode stated = tree(SubscriptionJson.write(holder));
    ObjectNode document =
        fields.objectNode().put("investorId", investorId).put("marketId", marketId);
    document.setAll(fields);
    document.setAll(stated.retain(ACCOUNT));
    return Json.write(document);
  }

  private static ObjectNode tree(byte[] json) {
    return Json.read(json, ObjectNode.class);
  }
}
