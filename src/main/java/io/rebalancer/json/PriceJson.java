package io.rebalancer.json;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The price event: a tick or a snapshot. Fields that it does not know are ignored. */
public final class PriceJson {
  /** A snapshot of thousands of bad prices is reported by its first few. */
  private static final int MOST_ERRORS = 20;

  /** The prices that count, and the errors of those in the same snapshot that do not. */
  public record Reading(PriceUpdate prices, List<String> refused) {}

  private PriceJson() {}

  /**
   * Reads an event whose timestamp defaults to the record's.
   *
   * @throws InvalidInputException if no price in it can be used
   */
  public static Reading read(byte[] json, long recordTimestamp, long now) {
    JsonField node = JsonField.parse("price", json);
    long time = EventTime.read(node, recordTimestamp, now);
    String currency = node.find("currency", JsonField::text);
    boolean confirmed = node.get("confirmed", JsonField::flag, false);
    if (node.has("prices")) {
      return snapshot(node, time, currency, confirmed);
    }
    if (!node.has("symbol")) {
      throw node.get("symbol").mustBe("given with a price, or else prices as an object by symbol");
    }
    String symbol = node.get("symbol").text();
    double price = price(node.get("price"), symbol);
    BigDecimal split = split(node);
    Tick tick = node.build(() -> new Tick(symbol, price, time, currency, confirmed, split));
    return new Reading(PriceUpdate.of(tick), List.of());
  }

  private static double price(JsonField node, String symbol) {
    try {
      double price = node.number();
      if (price > 0) {
        return price;
      }
    } catch (InvalidInputException notANumber) {
      if (node.isText()) {
        throw node.mustBe("a number above 0, without quotes, for " + ErrorText.shortened(symbol));
      }
    }
    throw node.mustBe("a number above 0 for " + ErrorText.shortened(symbol));
  }

  private static @Nullable BigDecimal split(JsonField node) {
    BigDecimal split = node.find("split", JsonField::decimal);
    // Some feeds say 1 on every day without a split.
    if (split == null || split.compareTo(BigDecimal.ONE) == 0) {
      return null;
    }
    if (!node.has("timestamp")) {
      throw node.get("timestamp")
          .mustBe("given with a split, which is known by its symbol and timestamp");
    }
    return split;
  }

  private static Reading snapshot(
      JsonField node, long time, @Nullable String currency, boolean confirmed) {
    for (String field : List.of("price", "split")) {
      if (node.has(field)) {
        throw node.get(field).invalid("is given with prices, but belongs in a tick of one symbol");
      }
    }
    List<Tick> ticks = new ArrayList<>();
    List<InvalidInputException> faults = new ArrayList<>();
    node.get("prices")
        .members(member -> member)
        .forEach(
            (symbol, member) -> {
              try {
                double price = price(member, symbol);
                ticks.add(
                    member.build(() -> new Tick(symbol, price, time, currency, confirmed, null)));
              } catch (InvalidInputException fault) {
                faults.add(fault);
              }
            });
    if (ticks.isEmpty()) {
      throw faults.isEmpty()
          ? node.get("prices").invalid("is empty, but must hold at least one price")
          : noneUsable(faults);
    }
    return new Reading(new PriceUpdate(ticks), errors(faults));
  }

  private static InvalidInputException noneUsable(List<InvalidInputException> faults) {
    List<String> parts = new ArrayList<>(errors(faults));
    parts.set(0, faults.get(0).reason());
    return new InvalidInputException(faults.get(0).field(), String.join("; ", parts));
  }

  private static List<String> errors(List<InvalidInputException> faults) {
    Stream<String> rest =
        faults.size() > MOST_ERRORS
            ? Stream.of("and " + (faults.size() - MOST_ERRORS) + " more")
            : Stream.of();
    return Stream.concat(
            faults.stream().limit(MOST_ERRORS).map(fault -> requireNonNull(fault.getMessage())),
            rest)
        .toList();
  }

  /** Writes one tick, or a snapshot of ticks that differ in nothing but symbol and price. */
  public static byte[] write(PriceUpdate prices) {
    return prices.ticks().size() == 1
        ? DocumentWriter.document(prices.ticks().get(0), PriceJson::writeTick)
        : writeSnapshot(prices);
  }

  /** Writes the form of a snapshot, even for one symbol. */
  public static byte[] writeSnapshot(PriceUpdate prices) {
    return DocumentWriter.document(prices.ticks(), PriceJson::writeTicks);
  }

  private static void writeTick(DocumentWriter out, Tick tick) throws IOException {
    out.text("symbol", tick.symbol());
    out.number("price", tick.price());
    if (tick.split() != null) {
      out.decimal("split", tick.split());
    }
    writeShared(out, tick);
  }

  private static void writeTicks(DocumentWriter out, List<Tick> ticks) throws IOException {
    Tick first = ticks.get(0);
    Map<String, Double> bySymbol = new LinkedHashMap<>();
    for (Tick tick : ticks) {
      if (!tick.equals(
          new Tick(
              tick.symbol(),
              tick.price(),
              first.timestamp(),
              first.currency(),
              first.confirmed(),
              null))) {
        throw new IllegalArgumentException(tick + " does not fit in one snapshot with " + first);
      }
      bySymbol.put(tick.symbol(), tick.price());
    }
    out.numbers("prices", bySymbol);
    writeShared(out, first);
  }

  private static void writeShared(DocumentWriter out, Tick tick) throws IOException {
    out.text("timestamp", EventTime.text(tick.timestamp()));
    out.text("currency", tick.currency());
    if (tick.confirmed()) {
      out.flag("confirmed", true);
    }
  }
}
