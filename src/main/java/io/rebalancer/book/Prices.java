package io.rebalancer.book;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Ticks that take effect all at once. */
public record Prices(List<Tick> ticks) implements Event {
  public Prices {
    ticks = List.copyOf(ticks);
  }

  public static Prices of(Tick tick) {
    return new Prices(List.of(tick));
  }

  public static Prices snapshot(Map<String, Double> prices, long timestamp) {
    List<Tick> ticks = new ArrayList<>(prices.size());
    prices.forEach((symbol, price) -> ticks.add(new Tick(symbol, price, timestamp)));
    return new Prices(ticks);
  }
}
