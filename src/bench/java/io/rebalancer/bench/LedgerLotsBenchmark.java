package io.rebalancer.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.Activity;
import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.GainsTax;
import io.rebalancer.model.Relief;
import io.rebalancer.model.Side;
import io.rebalancer.model.Subscription;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.ViewCodec;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a book's time, heap and storage grow with the tax lots of one account. The account is a
 * savings plan in ten funds, with a sale after every 21 purchases, and all of it is still in the
 * journal.
 *
 * <p>There are no prices, so nothing is solved. The arguments are the reliefs, by default all.
 */
public final class LedgerLotsBenchmark {
  private static final int[] LOTS = {1_000, 2_500, 5_000, 10_000, Account.MAX_TAX_LOTS};
  private static final int FUNDS = 10;
  private static final int PURCHASES_PER_SALE = 21;
  private static final int REPEATS = 5;
  private static final long START = Instant.parse("2005-01-03T15:00:00Z").toEpochMilli();
  private static final long NOW = Instant.parse("2026-01-05T15:00:00Z").toEpochMilli();
  private static final Duration RETENTION = Duration.ofDays(7);

  /** Encodes what the service would write. */
  private static final class EncodingOutput implements BookOutput {
    final Map<String, byte[]> store = new HashMap<>();
    int viewBytes;
    int lots;

    @Override
    public void store(String key, StateEntry value) {
      store.compute(key, (same, old) -> value == null ? null : StateCodec.encode(value));
    }

    @Override
    public void account(String investorId, AccountView view) {
      viewBytes = ViewCodec.encode(view).length;
      lots =
          view.subscription().account().holdings().stream()
              .mapToInt(each -> each.taxLots().size())
              .sum();
    }

    @Override
    public void rejected(SourceRecord source, String error) {
      throw new IllegalStateException(error);
    }

    @Override
    public void allocation(Allocation allocation, long dueSince) {}
  }

  private final EncodingOutput output = new EncodingOutput();
  private final Random random = new Random(1);
  private long now = NOW;
  private int fills;

  private LedgerLotsBenchmark() {}

  public static void main(String[] args) {
    List<Relief> reliefs =
        args.length == 0 ? List.of(Relief.values()) : Stream.of(args).map(Relief::valueOf).toList();
    new LedgerLotsBenchmark().measure(Relief.FIFO, LOTS[2]);
    System.out.println(
        "| Relief | Lots | Replay | One more fill | Heap | Stored account | Shown account |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (Relief relief : reliefs) {
      for (int lots : LOTS) {
        System.out.println(new LedgerLotsBenchmark().measure(relief, lots));
      }
    }
  }

  private String measure(Relief relief, int lots) {
    Book book = open(relief, lots);
    // A late deposit makes the book replay the whole journal.
    double replay =
        medianMillis(book, i -> new CashMovement("late-" + i, "saver", BigDecimal.ONE, START));
    expireJournal(book);
    double fill = medianMillis(book, i -> fill(Side.SELL, i, NOW + i));
    return String.format(
        Locale.ROOT,
        "| %s | %,d | %.0f ms | %.1f ms | %,d KB | %,d KB | %,d KB |",
        relief,
        output.lots,
        replay,
        fill,
        heapBytes(book) >> 10,
        output.store.get("i/saver").length >> 10,
        output.viewBytes >> 10);
  }

  private Book newBook() {
    return new Book(
        BookSettings.repeatable(1).withActivityRetention(RETENTION),
        () -> Instant.ofEpochMilli(now),
        output);
  }

  /** The activity comes first and waits, so that the account is published only once. */
  private Book open(Relief relief, int lots) {
    Book book = newBook();
    List<String> assets =
        IntStream.range(0, FUNDS).mapToObj("{\"symbol\": \"F%d\"}"::formatted).toList();
    book.apply(
        new MarketUpdate(
            MarketJson.read(
                "{\"marketId\": \"m\", \"assets\": %s}".formatted(assets).getBytes(UTF_8)),
            START));
    int purchases = lots + lots / (PURCHASES_PER_SALE - 1) - 1;
    for (int i = 0; i < purchases; i++) {
      long time = START + 1 + (NOW - START - 2) / purchases * i;
      book.apply(fill(Side.BUY, i, time));
      if (i % PURCHASES_PER_SALE == PURCHASES_PER_SALE - 1) {
        book.apply(fill(Side.SELL, i, time + 1));
      }
    }
    book.apply(
        new SubscriptionUpdate(
            Subscription.builder("saver", "m")
                .cash(1e9)
                .benchmark(Map.of("F0", 1.0))
                .gainsTax(GainsTax.of(0.4, 0.2, 30).withRelief(relief))
                .build(),
            START));
    book.drain();
    return book;
  }

  /** All are of one size, so that a sale ends one lot and a wash splits none. */
  private Fill fill(Side side, int turn, long time) {
    return new Fill(
        new UUID(random.nextLong(), ++fills).toString(),
        "saver",
        "F" + turn % FUNDS,
        side,
        BigDecimal.TEN,
        BigDecimal.valueOf(5_000 + random.nextInt(10_000), 2),
        BigDecimal.ONE,
        BigDecimal.ZERO,
        time);
  }

  private void expireJournal(Book book) {
    now += 2 * RETENTION.toMillis();
    book.drain();
  }

  private static double medianMillis(Book book, IntFunction<Activity> activity) {
    double[] millis = new double[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      long start = System.nanoTime();
      book.apply(activity.apply(i));
      book.drain();
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return millis[REPEATS / 2];
  }

  /** What a book that has restored the account keeps alive. */
  private long heapBytes(Book running) {
    long before = liveBytes();
    Book restored = newBook();
    restored.restore(output.store.values().stream().map(StateCodec::decode).toList());
    try {
      return liveBytes() - before;
    } finally {
      Reference.reachabilityFence(restored);
      Reference.reachabilityFence(running);
    }
  }

  private static long liveBytes() {
    // A collector may leave dead objects in place in all but one of a few collections.
    long least = Long.MAX_VALUE;
    for (int i = 0; i < REPEATS; i++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least;
  }
}
