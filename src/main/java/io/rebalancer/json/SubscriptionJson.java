package io.rebalancer.json;

import io.rebalancer.model.Account;
import io.rebalancer.model.Charge;
import io.rebalancer.model.Holding;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Limits;
import io.rebalancer.model.Policy;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverSettings;
import io.rebalancer.model.Subscription;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The subscription document. Every reader refuses a bad one with an {@link InvalidInputException}.
 */
public final class SubscriptionJson {
  private static final String DOCUMENT = "subscription";

  private SubscriptionJson() {}

  public static Subscription read(byte[] json) {
    return read(JsonField.parse(DOCUMENT, json), null);
  }

  /**
   * Reads one that is addressed by its investor. The document may leave the id out, but not differ.
   */
  public static Subscription read(byte[] json, String investorId) {
    return read(JsonField.parse(DOCUMENT, json), investorId);
  }

  public static Subscription read(Path file) {
    return DocumentFiles.read(DOCUMENT, file, node -> read(node, null));
  }

  /** Writes every number in full, so that it reads back the same. */
  public static byte[] write(Subscription subscription) {
    return DocumentWriter.document(subscription, SubscriptionJson::write);
  }

  static Subscription read(JsonField node, @Nullable String address) {
    node.allow(
        "investorId",
        "marketId",
        "cash",
        "holdings",
        "accountAsOf",
        "targetReturn",
        "fees",
        "feeCap",
        "taxes",
        "taxCap",
        "benchmark",
        "limits",
        "solver",
        "policy");
    List<Charge> fees = node.get("fees", rules -> rules.items(ChargeJson::read), List.of());
    List<Charge> taxes = node.get("taxes", rules -> rules.items(ChargeJson::read), List.of());
    Subscription.Builder terms =
        Subscription.builder(
                DocumentIds.id(node, "investorId", address), node.get("marketId").text())
            .account(account(node))
            .targetReturn(node.find("targetReturn", JsonField::number))
            .fees(fees, cap(node, "feeCap", fees))
            .taxes(taxes, cap(node, "taxCap", taxes))
            .benchmark(
                node.get("benchmark", weights -> weights.members(JsonField::number), Map.of()))
            .limits(node.get("limits", LimitsJson::read, Limits.NONE))
            .solver(node.get("solver", SubscriptionJson::solver, SolverSettings.DEFAULT))
            .policy(node.get("policy", SubscriptionJson::policy, Policy.DEFAULT));
    return node.build(terms::build);
  }

  private static double cap(JsonField node, String field, List<Charge> rules) {
    if (!rules.isEmpty() && !node.has(field)) {
      throw node.get(field)
          .mustBe(
              "given with the rules: the fraction of capital that they may take, such as 0.005");
    }
    return node.get(field, JsonField::number, 0.0);
  }

  private static @Nullable Account account(JsonField node) {
    List<Holding> holdings =
        node.get("holdings", list -> list.items(SubscriptionJson::holding), List.of());
    Instant asOf = node.find("accountAsOf", JsonField::instant);
    if (node.has("cash")) {
      double cash = node.get("cash").number();
      return node.build(() -> new Account(cash, holdings, asOf));
    }
    if (node.has("holdings") || asOf != null) {
      throw node.get("cash")
          .mustBe("given with holdings or accountAsOf. To keep the account, leave out all three");
    }
    return null;
  }

  private static Holding holding(JsonField node) {
    node.allow("symbol", "shares", "costBasis");
    String symbol = node.get("symbol").text();
    double shares = node.get("shares").number();
    Double costBasis = node.find("costBasis", JsonField::number);
    return node.build(() -> new Holding(symbol, shares, costBasis));
  }

  private static SolverSettings solver(JsonField node) {
    node.allow("method", "relativeGap", "timeLimitMs", "nodeLimit");
    SolverSettings usual = SolverSettings.DEFAULT;
    SolverMethod method =
        node.get("method", name -> name.choice(SolverMethod.class), usual.method());
    double gap = node.get("relativeGap", JsonField::number, usual.relativeGap());
    Double millis = node.find("timeLimitMs", JsonField::number);
    Long nodes = node.find("nodeLimit", JsonField::whole);
    return node.build(() -> new SolverSettings(method, gap, millis, nodes));
  }

  private static Policy policy(JsonField node) {
    node.allow("publish", "driftBand", "cooldownSeconds");
    Policy.Publish publish =
        node.get("publish", name -> name.choice(Policy.Publish.class), Policy.DEFAULT.publish());
    Double driftBand = node.find("driftBand", JsonField::number);
    double cooldown =
        node.get("cooldownSeconds", JsonField::number, Policy.DEFAULT.cooldownSeconds());
    return node.build(() -> new Policy(publish, driftBand, cooldown));
  }

  static void write(DocumentWriter out, Subscription terms) throws IOException {
    out.text("investorId", terms.investorId());
    out.text("marketId", terms.marketId());
    Account account = terms.account();
    if (account != null) {
      out.number("cash", account.cash());
      out.objects("holdings", account.holdings(), SubscriptionJson::writeHolding);
      out.text("accountAsOf", account.asOf() == null ? null : account.asOf().toString());
    }
    out.number("targetReturn", terms.targetReturn());
    out.objects("fees", terms.fees(), ChargeJson::write);
    out.number("feeCap", terms.feeCap());
    out.objects("taxes", terms.taxes(), ChargeJson::write);
    out.number("taxCap", terms.taxCap());
    if (!terms.benchmark().isEmpty()) {
      out.numbers("benchmark", terms.benchmark());
    }
    out.object("limits", terms.limits(), LimitsJson::write);
    out.object("solver", terms.solver(), SubscriptionJson::writeSolver);
    out.object("policy", terms.policy(), SubscriptionJson::writePolicy);
  }

  private static void writeHolding(DocumentWriter out, Holding holding) throws IOException {
    out.text("symbol", holding.symbol());
    out.number("shares", holding.shares());
    out.number("costBasis", holding.costBasis());
  }

  private static void writeSolver(DocumentWriter out, SolverSettings solver) throws IOException {
    out.text("method", solver.method().name());
    out.number("relativeGap", solver.relativeGap());
    out.number("timeLimitMs", solver.timeLimitMs());
    out.number("nodeLimit", solver.nodeLimit());
  }

  private static void writePolicy(DocumentWriter out, Policy policy) throws IOException {
    out.text("publish", policy.publish().name());
    out.number("driftBand", policy.driftBand());
    out.number("cooldownSeconds", policy.cooldownSeconds());
  }
}
