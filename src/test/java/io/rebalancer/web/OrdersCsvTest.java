package io.rebalancer.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.order.OrderState;
import io.rebalancer.record.query.OrderRow;
import io.rebalancer.record.query.RowKey;
import io.rebalancer.record.query.RowPage;
import io.rebalancer.web.http.ApiException;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

class OrdersCsvTest {
  private static final RowKey KEY = new RowKey(0, 1);
  private static final String SALE =
      """
      {"orderId": "A1", "investorId": "ada", "marketId": "m", "sequence": 7, "symbol": "HOME",
       "side": "SELL", "shares": 60, "referencePrice": 12.5, "timestamp": "2026-03-16T14:30:00Z",
       "taxLots": [{"id": "buy-7", "acquired": "2025-02-05", "shares": 60, "gain": 9, "term": "LONG"}]}""";
  private static final RowPage<OrderRow> ENDLESS =
      new RowPage<>(
          List.of(new OrderRow(KEY, SALE, OrderState.OPEN, BigDecimal.TEN, null, null)), KEY);

  @Test
  void shouldReadNoPageBeforeTheClientAsksForIt() {
    AtomicInteger reads = new AtomicInteger();
    Flux<String> chunks =
        export(
            after -> {
              reads.incrementAndGet();
              return ENDLESS;
            });

    assertThat(chunks.take(3).blockLast())
        .isEqualTo(
            "A1,ada,m,7,HOME,SELL,60,12.5,,2026-03-16T14:30:00Z,OPEN,10,,,"
                + "\"60 of buy-7 (2025-02-05, LONG)\"\r\n");
    assertThat(reads).hasValue(2);
  }

  @Test
  void shouldEndWithALineThatNoReaderTakesForARowWhenTheRecordFails() {
    StringBuilder file = new StringBuilder();
    Flux<String> chunks =
        export(
            after -> {
              throw ApiException.unavailable("It is down.");
            });

    assertThatThrownBy(chunks.doOnNext(file::append)::blockLast).hasMessage("It is down.");
    assertThat(file.toString().lines()).last().asString().contains("this file is incomplete");
    assertThatThrownBy(() -> CSVParser.parse(file.toString(), CSVFormat.RFC4180).getRecords())
        .hasMessageContaining("EOF");
  }

  private static Flux<String> export(Function<RowKey, RowPage<OrderRow>> pageAfter) {
    return OrdersCsv.orders(ENDLESS, pageAfter, Schedulers.immediate())
        .map(bytes -> new String(bytes, UTF_8));
  }
}
