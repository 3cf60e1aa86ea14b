package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.OrderIds;
import io.rebalancer.book.order.DecisionCause;
import io.rebalancer.book.order.DecisionCause.CauseType;
import io.rebalancer.book.order.Order;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.order.OrderState;
import io.rebalancer.json.ActivityJson;
import io.rebalancer.json.OrderJson;
import io.rebalancer.model.Side;
import io.rebalancer.store.RecordEntry;
import io.rebalancer.store.RecordEntry.FilledShares;
import io.rebalancer.store.RecordEntry.RecordedActivity;
import io.rebalancer.store.RecordEntry.RecordedDecision;
import io.rebalancer.store.RecordEntry.RecordedOutcome;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/**
 * Makes random entries of the record, and keeps in plain lists the items that the API must show.
 */
final class RecordModel {
  /** Some differ only in case, or in what SQL, a URL or the record's own escape would misread. */
  static final List<String> INVESTORS =
      List.of("ada", "ADA", "a%", "a_a", "o'b\";--", "=1+1", "a/b\\c?d", "nul\0", "nul\uFFFD0000");

  static final List<String> MARKETS = List.of("north", "North", "-süd 😀");
  static final List<String> SYMBOLS = List.of("PORT", "port", "@CHIP", "A,\"B\"\0");
  private static final List<String> REASONS =
      List.of("=HYPERLINK(\"x\")", "two\r\nlines;+1", "100% '\0' \\", "<b>halted</b>");

  /** Few, so that many rows share one. They lie on both sides of two midnights. */
  static final List<String> TIMES =
      List.of(
          "2026-03-15T23:59:59.999Z",
          "2026-03-16T00:00:00Z",
          "2026-03-16T14:30:00Z",
          "2026-03-16T23:59:59.999Z",
          "2026-03-17T00:00:00Z");

  /** An item of a list, and whose it is. */
  record Item(String investorId, ObjectNode json) {
    Instant time() {
      return Instant.parse(text("timestamp"));
    }

    String text(String field) {
      return json.path(field).asText();
    }
  }

  final List<Item> orders = new ArrayList<>();
  final List<Item> decisions = new ArrayList<>();
  final List<Item> activity = new ArrayList<>();
  private final Random random;

  RecordModel(long seed) {
    random = new Random(seed);
  }

  /** By time, and then in the order of arrival. */
  static List<Item> select(List<Item> items, Predicate<Item> filter) {
    return items.stream().filter(filter).sorted(comparing(Item::time)).toList();
  }

  <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  /** The entries of one more decision, and of what then becomes of its orders. */
  List<RecordEntry> decide(String investorId, int orderCount) {
    String time = pick(TIMES);
    long millis = Instant.parse(time).toEpochMilli();
    int sequence = decisions.size() + 1;
    String marketId = pick(MARKETS);
    String approver = random.nextBoolean() ? null : pick(INVESTORS);
    ObjectNode decision = object().put("sequence", sequence).put("timestamp", time);
    ObjectNode cause = decision.putObject("cause").put("type", "ACTIVITY").put("timestamp", time);
    cause.put("activityId", investorId);
    cause.putObject("source").put("topic", "activity").put("partition", 1).put("offset", sequence);
    if (approver != null) {
      decision.put("approvedBy", approver);
    }
    int firstFill = activity.size();
    List<String> documents = new ArrayList<>();
    List<RecordEntry> entries = new ArrayList<>();
    for (int i = 0; i < orderCount; i++) {
      Order order =
          new Order(
              OrderIds.next(millis, random),
              investorId,
              marketId,
              sequence,
              pick(SYMBOLS),
              pick(List.of(Side.values())),
              BigDecimal.valueOf(2 + random.nextInt(400), random.nextInt(3)),
              (1 + random.nextInt(99_999)) / 1000.0,
              random.nextInt(4) == 0 ? null : pick(List.of("EUR", "USD")),
              millis,
              List.of());
      documents.add(new String(OrderJson.write(order), UTF_8));
      ObjectNode item = (ObjectNode) Api.parse(documents.get(i));
      follow(order, item, entries);
      orders.add(new Item(investorId, item));
      decision.withArray("orders").add(item);
    }
    select(activity.subList(firstFill, activity.size()), fill -> true).stream()
        .map(Item::json)
        .forEach(decision.putArray("fills")::add);
    decisions.add(new Item(investorId, decision));
    entries.add(
        0,
        new RecordedDecision(
            "version",
            new DecisionCause(CauseType.ACTIVITY, investorId, "activity", 1, sequence, millis),
            approver,
            millis,
            null,
            null,
            documents));
    return entries;
  }

  /** Three fills overfill the order, and a cancelled one does not count. */
  private void follow(Order order, ObjectNode item, List<RecordEntry> entries) {
    BigDecimal half = order.shares().divide(BigDecimal.valueOf(2));
    BigDecimal filled = BigDecimal.ZERO;
    for (int fills = random.nextInt(4); fills > 0; fills--) {
      boolean isBooked = random.nextInt(5) > 0;
      entries.add(fill(order, half, isBooked ? "BOOKED" : "CANCELLED"));
      filled = isBooked ? filled.add(half) : filled;
    }
    OrderState state = pick(List.of(OrderState.values()));
    item.put("state", state.name()).set("filledShares", number(filled));
    if (state != OrderState.OPEN) {
      String reason = state == OrderState.ENDED ? pick(REASONS) : null;
      long endedAt = order.timestamp() + 5;
      entries.add(
          new RecordedOutcome(
              new OrderOutcome(
                  order.investorId(), order.sequence(), order.orderId(), state, reason, endedAt)));
      item.put("endedAt", Instant.ofEpochMilli(endedAt).toString());
      if (reason != null) {
        item.put("reason", reason);
      }
    }
  }

  private RecordEntry fill(Order order, BigDecimal shares, String status) {
    String id = "fill'\0" + activity.size();
    String time = pick(TIMES);
    long millis = Instant.parse(time).toEpochMilli();
    String user = pick(INVESTORS);
    BigDecimal zero = BigDecimal.ZERO;
    Fill fill =
        new Fill(
            id, order.investorId(), order.symbol(), order.side(), shares, zero, zero, zero, millis);
    String document = new String(ActivityJson.write(fill), UTF_8);
    ObjectNode item =
        object()
            .put("timestamp", time)
            .put("receivedAt", Instant.ofEpochMilli(millis + 7).toString())
            .put("type", "FILL")
            .put("status", status)
            .put("activityId", id)
            .put("orderId", order.orderId())
            .put("user", user);
    activity.add(new Item(order.investorId(), item.set("document", Api.parse(document))));
    return new RecordedActivity(
        order.orderId() + id,
        order.investorId(),
        "FILL",
        status,
        millis,
        millis + 7,
        id,
        user,
        null,
        order.orderId(),
        new FilledShares(order.symbol(), order.side().name(), shares, false),
        document);
  }

  /** The blocks of these orders. */
  static List<JsonNode> blocks(List<Item> orders) {
    List<String> key = List.of("marketId", "symbol", "side", "currency");
    List<Item> sorted =
        orders.stream()
            .sorted(
                comparing((Item order) -> order.text("marketId"))
                    .thenComparing(order -> order.text("symbol"))
                    .thenComparing(order -> order.text("side"))
                    .thenComparing(order -> order.text("currency")))
            .toList();
    List<JsonNode> blocks = new ArrayList<>();
    ObjectNode block = object();
    for (Item order : sorted) {
      ObjectNode own = order.json().deepCopy().retain(key);
      if (!block.deepCopy().retain(key).equals(own)) {
        block = own;
        blocks.add(block);
      }
      BigDecimal shares = order.json().get("shares").decimalValue();
      BigDecimal filled = order.json().get("filledShares").decimalValue();
      boolean isOpen = order.text("state").equals("OPEN");
      add(block, "orders", BigDecimal.ONE);
      add(block, "shares", shares);
      add(block, "filledShares", filled);
      add(block, "openShares", isOpen ? shares.subtract(filled.min(shares)) : BigDecimal.ZERO);
      add(block, "value", shares.multiply(order.json().get("referencePrice").decimalValue()));
    }
    return blocks;
  }

  private static void add(ObjectNode block, String field, BigDecimal amount) {
    block.set(field, number(block.path(field).decimalValue().add(amount)));
  }

  private static JsonNode number(BigDecimal number) {
    return Api.parse(number.stripTrailingZeros().toPlainString());
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
