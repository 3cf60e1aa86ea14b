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
import io.rebalancer.model.TaxLot;
import io.rebalancer.model.Tolerance;
import io.rebalancer.model.Unlisted;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the subscription document. Invalid input throws {@link InvalidInputException}.
 */
public final class SubscriptionJson {
  static final String DOCUMENT = "subscription";

  static final List<String> ID_FIELDS = List.of("investorId", "marketId", "modelId");
  static final List<String> ACCOUNT_FIELDS =
      List.of(
          "cash",
          "holdings",
          "accountAsOf",
          "reserve",
          "yearToDate",
          "lossSales",
          "washableLosses");

  /** The fields that a model may give in its {@code terms}. */
  static final List<String> TERM_FIELDS =
      List.of(
          "targetReturn",
          "fees",
          "feeCap",
          "taxes",
          "taxCap",
          "limits",
          "solver",
          "policy",
          "objective",
          "yearStart",
          "tolerance",
          "gainsTax",
          "unlisted");

  private static final String[] FIELDS =
      Stream.of(ID_FIELDS, List.of("benchmark"), ACCOUNT_FIELDS, TERM_FIELDS)
          .flatMap(List::stream)
          .toArray(String[]::new);

  private SubscriptionJson() {}

  public static Subscription read(byte[] json) {
    return read(JsonField.parse(DOCUMENT, json), null);
  }

  /**
   * Reads a subscription whose investor is already known, as from a URL. The document may leave the
   * id out, but may not give another.
   */
  public static Subscription read(byte[] json, String investorId) {
    return read(JsonField.parse(DOCUMENT, json), investorId);
  }

  public static Subscription read(Path file) {
    return DocumentFiles.read(DOCUMENT, file, source -> read(source, null));
  }

  /** Writes every number in full, so that it reads back the same. */
  public static byte[] write(Subscription subscription) {
    return DocumentWriter.document(subscription, SubscriptionJson::write);
  }

  static Subscription read(JsonField source, @Nullable String expectedId) {
    if (source.has("modelId")) {
      throw source
          .get("modelId")
          .invalid(
              "names a model, which only the service and a problem's models can supply. Give the terms in full");
    }
    Subscription.Builder builder = builder(source, expectedId);
    requireCap(source, "fees", "feeCap");
    requireCap(source, "taxes", "taxCap");
    return source.build(builder::build);
  }

  /** Reads each field, but leaves out the checks that a model's terms could yet satisfy. */
  static Subscription.Builder builder(JsonField source, @Nullable String expectedId) {
    source.allowOnly(FIELDS);
    List<Charge> fees = source.get("fees", charges -> charges.items(ChargeJson::read), List.of());
    List<Charge> taxes = source.get("taxes", charges -> charges.items(ChargeJson::read), List.of());
    Subscription.Builder builder =
        Subscription.builder(
                DocumentIds.resolve(source, "investorId", expectedId),
                source.get("marketId").text())
            .account(account(source))
            .targetReturn(source.find("targetReturn", JsonField::fraction))
            .fees(fees, source.get("feeCap", JsonField::fraction, Subscription.NO_CAP))
            .taxes(taxes, source.get("taxCap", JsonField::fraction, Subscription.NO_CAP))
            .benchmark(
                source.get("benchmark", weights -> weights.members(JsonField::fraction), Map.of()))
            .limits(source.get("limits", LimitsJson::read, Limits.NONE))
            .solver(source.get("solver", SubscriptionJson::solver, SolverSettings.DEFAULT))
            .policy(source.get("policy", SubscriptionJson::policy, Policy.DEFAULT))
            .objective(source.find("objective", ObjectiveJson::read))
            .reserve(source.find("reserve", JsonField::number))
            .yearToDate(source.find("yearToDate", YearJson::readTotals))
            .yearStart(
                source.get("yearStart", YearJson::readStart, Subscription.DEFAULT_YEAR_START))
            .tolerance(source.get("tolerance", ObjectiveJson::readTolerance, Tolerance.NONE))
            .gainsTax(source.find("gainsTax", TaxJson::readTerms))
            .lossSales(source.find("lossSales", sales -> sales.members(JsonField::date)))
            .washableLosses(source.find("washableLosses", list -> list.items(TaxJson::readLoss)))
            .unlisted(source.get("unlisted", name -> name.choice(Unlisted.class), Unlisted.WAIT));
    if (!source.get("washableLosses").isNothing() && !source.has("lossSales")) {
      throw source
          .get("lossSales")
          .mustBe(
              "given with washableLosses, since it is what bars a purchase that would wash them");
    }
    // The record cannot tell a relative gap that was given at its default from one left out.
    if (source.has("objective")
        && source.has("solver")
        && source.get("solver").has("relativeGap")) {
      throw source
          .get("solver")
          .get("relativeGap")
          .mustBe("left out with an objective, which takes solver.absoluteGap");
    }
    return builder;
  }

  private static void requireCap(JsonField source, String rules, String field) {
    if (!source.get(rules).isNothing() && !source.has(field) && !source.has("objective")) {
      throw source
          .get(field)
          .mustBe(
              "given with the rules: the fraction of capital that they may take, such as 0.005");
    }
  }

  private static @Nullable Account account(JsonField source) {
    List<Holding> holdings =
        source.get("holdings", list -> list.items(SubscriptionJson::holding), List.of());
    Instant asOf = source.find("accountAsOf", JsonField::instant);
    if (source.has("cash")) {
      double cash = source.get("cash").number();
      return source.build(() -> new Account(cash, holdings, asOf));
    }
    if (source.has("holdings") || asOf != null) {
      throw source
          .get("cash")
          .mustBe("given with holdings or accountAsOf. To keep the account, leave out all three");
    }
    if (!source.get("washableLosses").isNothing()) {
      throw source
          .get("washableLosses")
          .invalid(
              "are part of the account, so they need cash. To keep the account, leave them out");
    }
    return null;
  }

  private static Holding holding(JsonField source) {
    source.allowOnly("symbol", "shares", "costBasis", "taxLots");
    String symbol = source.get("symbol").text();
    double shares = source.get("shares").number();
    Double costBasis = source.find("costBasis", JsonField::number);
    List<TaxLot> lots = source.get("taxLots", list -> list.items(TaxJson::readLot), List.of());
    return source.build(() -> new Holding(symbol, shares, costBasis, lots));
  }

  private static SolverSettings solver(JsonField source) {
    source.allowOnly("method", "relativeGap", "absoluteGap", "timeLimitMs", "nodeLimit");
    SolverSettings defaults = SolverSettings.DEFAULT;
    SolverMethod method =
        source.get("method", name -> name.choice(SolverMethod.class), defaults.method());
    double gap = source.get("relativeGap", JsonField::fraction, defaults.relativeGap());
    Double millis = source.find("timeLimitMs", JsonField::number);
    Long nodes = source.find("nodeLimit", JsonField::whole);
    Double absoluteGap = source.find("absoluteGap", JsonField::fraction);
    return source.build(() -> new SolverSettings(method, gap, millis, nodes, absoluteGap));
  }

  private static Policy policy(JsonField source) {
    source.allowOnly("publish", "driftBand", "cooldownSeconds", "orders");
    Policy.Publish publish =
        source.get("publish", name -> name.choice(Policy.Publish.class), Policy.DEFAULT.publish());
    Double driftBand = source.find("driftBand", JsonField::fraction);
    double cooldown =
        source.get("cooldownSeconds", JsonField::number, Policy.DEFAULT.cooldownSeconds());
    Policy.Orders orders =
        source.get("orders", name -> name.choice(Policy.Orders.class), Policy.Orders.OFF);
    return source.build(() -> new Policy(publish, driftBand, cooldown, orders));
  }

  static void write(DocumentWriter writer, Subscription subscription) throws IOException {
    writer.text("investorId", subscription.investorId());
    writer.text("marketId", subscription.marketId());
    writeAccount(writer, subscription);
    writeTerms(writer, subscription);
  }

  static void writeAccount(DocumentWriter writer, Subscription subscription) throws IOException {
    Account account = subscription.account();
    if (account != null) {
      writeBalance(writer, account);
    }
    writer.number("reserve", subscription.reserve());
    writer.object(
        "yearToDate",
        subscription.yearToDate(),
        (nested, totals) -> YearJson.writeTotals(nested, totals, subscription.gainsTax() != null));
    writer.object("lossSales", subscription.lossSales(), TaxJson::writeLossSales);
    if (subscription.washableLosses() != null) {
      writer.objects("washableLosses", subscription.washableLosses(), TaxJson::writeLoss);
    }
  }

  static void writeBalance(DocumentWriter writer, Account account) throws IOException {
    writer.number("cash", account.cash());
    writer.objects("holdings", account.holdings(), SubscriptionJson::writeHolding);
    writer.text("accountAsOf", account.asOf() == null ? null : account.asOf().toString());
  }

  private static void writeTerms(DocumentWriter writer, Subscription subscription)
      throws IOException {
    if (!subscription.yearStart().equals(Subscription.DEFAULT_YEAR_START)) {
      writer.text("yearStart", YearJson.formatStart(subscription.yearStart()));
    }
    writer.object("objective", subscription.objective(), ObjectiveJson::write);
    writer.number("targetReturn", subscription.targetReturn());
    writer.objects("fees", subscription.fees(), ChargeJson::write);
    writeCap(writer, "feeCap", subscription.feeCap());
    writer.objects("taxes", subscription.taxes(), ChargeJson::write);
    writeCap(writer, "taxCap", subscription.taxCap());
    writer.object("gainsTax", subscription.gainsTax(), TaxJson::writeTerms);
    if (subscription.unlisted() != Unlisted.WAIT) {
      writer.text("unlisted", subscription.unlisted().name());
    }
    if (!subscription.benchmark().isEmpty()) {
      writer.numbers("benchmark", subscription.benchmark());
    }
    writer.object("limits", subscription.limits(), LimitsJson::write);
    if (!subscription.tolerance().equals(Tolerance.NONE)) {
      writer.object("tolerance", subscription.tolerance(), ObjectiveJson::writeTolerance);
    }
    writer.object("solver", subscription, SubscriptionJson::writeSolver);
    writer.object("policy", subscription.policy(), SubscriptionJson::writePolicy);
  }

  private static void writeCap(DocumentWriter writer, String field, double cap) throws IOException {
    if (cap != Subscription.NO_CAP) {
      writer.number(field, cap);
    }
  }

  private static void writeHolding(DocumentWriter writer, Holding holding) throws IOException {
    writer.text("symbol", holding.symbol());
    writer.number("shares", holding.shares());
    writer.number("costBasis", holding.costBasis());
    if (!holding.taxLots().isEmpty()) {
      writer.objects("taxLots", holding.taxLots(), TaxJson::writeLot);
    }
  }

  private static void writeSolver(DocumentWriter writer, Subscription subscription)
      throws IOException {
    SolverSettings solver = subscription.solver();
    writer.text("method", solver.method().name());
    if (subscription.objective() == null) {
      writer.number("relativeGap", solver.relativeGap());
    }
    writer.number("absoluteGap", solver.absoluteGap());
    writer.number("timeLimitMs", solver.timeLimitMs());
    writer.number("nodeLimit", solver.nodeLimit());
  }

  private static void writePolicy(DocumentWriter writer, Policy policy) throws IOException {
    writer.text("publish", policy.publish().name());
    writer.number("driftBand", policy.driftBand());
    writer.number("cooldownSeconds", policy.cooldownSeconds());
    writer.text("orders", policy.orders() == Policy.Orders.OFF ? null : policy.orders().name());
  }
}
