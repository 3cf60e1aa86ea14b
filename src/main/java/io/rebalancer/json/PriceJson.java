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

/** Reads and writes the price event: a tick or a snapshot. Unknown fields are ignored. */
public final class PriceJson {
  /** A snapshot can have thousands of invalid prices. Only this many are reported. */
  private static final int MAX_REPORTED_ERRORS = 20;

  /** The valid prices of an event, and an error message for the invalid ones. */
  public record Reading(PriceUpdate prices, List<String> refused) {}

  private PriceJson() {}

  /**
   * Reads an event. Without a timestamp, it takes that of its Kafka record.
   *
   * @throws InvalidInputException if it has no valid price
   */
  public static Reading read(byte[] json, long recordTimestamp, long now) {
    JsonField source = JsonField.parse("price", json);
    long time = EventTime.read(source, recordTimestamp, now);
    String currency = source.find("currency", JsonField::text);
    boolean confirmed = source.get("confirmed", JsonField::flag, false);
    if (source.has("prices")) {
      return snapshot(source, time, currency, confirmed);
    }
    if (!source.has("symbol")) {
      throw source
          .get("symbol")
          .mustBe("given with a price, or else prices as an object by symbol");
    }
    String symbol = source.get("symbol").text();
    double price = price(source.get("price"), symbol);
    BigDecimal split = split(source);
    Tick tick = source.build(() -> new Tick(symbol, price, time, currency, confirmed, split));
    return new Reading(PriceUpdate.of(tick), List.of());
  }

  private static double price(JsonField source, String symbol) {
    try {
      double price = source.number();
      if (price > 0) {
        return price;
      }
    } catch (InvalidInputException notANumber) {
      if (source.isText()) {
        throw source.mustBe("a number above 0, without quotes, for " + ErrorText.shortened(symbol));
      }
    }
    throw source.mustBe("a number above 0 for " + ErrorText.shortened(symbol));
  }

  private static @Nullable BigDecimal split(JsonField source) {
    BigDecimal split = source.find("split", JsonField::decimal);
    // Some feeds send a ratio of 1 on every day without a split.
    if (split == null || split.compareTo(BigDecimal.ONE) == 0) {
      return null;
    }
    if (!source.has("timestamp")) {
      throw source
          .get("timestamp")
          .mustBe("given with a split, which is known by its symbol and timestamp");
    }
    return split;
  }

  private static Reading snapshot(
      JsonField source, long time, @Nullable String currency, boolean confirmed) {
    for (String field : List.of("price", "split")) {
      if (source.has(field)) {
        throw source
            .get(field)
            .invalid("is given with prices, but belongs in a tick of one symbol");
      }
    }
    List<Tick> ticks = new ArrayList<>();
    List<InvalidInputException> errors = new ArrayList<>();
    source
        .get("prices")
        .members(member -> member)
        .forEach(
            (symbol, member) -> {
              try {
                double price = price(member, symbol);
                ticks.add(
                    member.build(() -> new Tick(symbol, price, time, currency, confirmed, null)));
              } catch (InvalidInputException error) {
                errors.add(error);
              }
            });
    if (ticks.isEmpty()) {
      throw errors.isEmpty()
          ? source.get("prices").invalid("is empty, but must hold at least one price")
          : noneUsable(errors);
    }
    return new Reading(new PriceUpdate(ticks), messages(errors));
  }

  private static InvalidInputException noneUsable(List<InvalidInputException> errors) {
    List<String> parts = new ArrayList<>(messages(errors));
    parts.set(0, errors.get(0).reason());
    return new InvalidInputException(errors.get(0).field(), String.join("; ", parts));
  }

  private static List<String> messages(List<InvalidInputException> errors) {
    Stream<String> rest =
        errors.size() > MAX_REPORTED_ERRORS
            ? Stream.of("and " + (errors.size() - MAX_REPORTED_ERRORS) + " more")
            : Stream.of();
    return Stream.concat(
            errors.stream()
                .limit(MAX_REPORTED_ERRORS)
                .map(error -> requireNonNull(error.getMessage())),
            rest)
        .toList();
  }

  /** Writes one tick, or a snapshot of ticks that differ in nothing but symbol and price. */
  public static byte[] write(PriceUpdate prices) {
    return prices.ticks().size() == 1
        ? DocumentWriter.document(prices.ticks().get(0), PriceJson::writeTick)
        : writeSnapshot(prices);
  }

  /** Writes a snapshot, even if there is only one symbol. */
  public static byte[] writeSnapshot(PriceUpdate prices) {
    return DocumentWriter.document(prices.ticks(), PriceJson::writeTicks);
  }

  private static void writeTick(DocumentWriter writer, Tick tick) throws IOException {
    writer.text("symbol", tick.symbol());
    writer.number("price", tick.price());
    if (tick.split() != null) {
      writer.decimal("split", tick.split());
    }
    writeCommonFields(writer, tick);
  }

  private static void writeTicks(DocumentWriter writer, List<Tick> ticks) throws IOException {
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
    writer.numbers("prices", bySymbol);
    writeCommonFields(writer, first);
  }

  private static void writeCommonFields(DocumentWriter writer, Tick tick) throws IOException {
    writer.text("timestamp", EventTime.text(tick.timestamp()));
    writer.text("currency", tick.currency());
    if (tick.confirmed()) {
      writer.flag("confirmed", true);
    }
  }
}
