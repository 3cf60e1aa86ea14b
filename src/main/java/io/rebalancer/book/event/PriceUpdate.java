package io.rebalancer.book.event;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One tick, or a snapshot of ticks that take effect together. */
public record PriceUpdate(List<Tick> ticks) implements Event {
  public PriceUpdate {
    ticks = List.copyOf(ticks);
  }

  public static PriceUpdate of(Tick tick) {
    return new PriceUpdate(List.of(tick));
  }

  public static PriceUpdate snapshot(Map<String, Double> prices, long timestamp) {
    List<Tick> ticks = new ArrayList<>(prices.size());
    prices.forEach((symbol, price) -> ticks.add(new Tick(symbol, price, timestamp)));
    return new PriceUpdate(ticks);
  }
}
