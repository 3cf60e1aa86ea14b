package io.rebalancer.web.desk;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.web.desk.PackedAmounts.AmountCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PackedAmountsTest {
  @Test
  void shouldGiveBackEveryAmountExactly() {
    List<Map.Entry<Integer, Double>> entries =
        List.of(
            Map.entry(0, 0.0),
            Map.entry(127, 100.0),
            Map.entry(128, 0.000001),
            Map.entry(20_000, 999_999_999.999999),
            Map.entry(3, 2.0 / 3),
            Map.entry(4, 0.1 + 0.2),
            Map.entry(5, 1e18),
            Map.entry(6, Double.MIN_VALUE),
            Map.entry(Integer.MAX_VALUE, -1.5));
    PackedAmounts.Builder builder = new PackedAmounts.Builder();
    entries.forEach(entry -> builder.add(entry.getKey(), entry.getValue()));

    List<Map.Entry<Integer, Double>> read = new ArrayList<>();
    for (AmountCursor each = builder.build().cursor(); each.next(); ) {
      read.add(Map.entry(each.symbol(), each.amount()));
    }
    assertThat(read).isEqualTo(entries);
  }
}
