package io.rebalancer.stream;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.model.InvalidInputException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives the book of one partition. An event only marks investors as due. They are answered in
 * short slices, between which the thread reads and commits.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before all else.
final class BookProcessor implements Processor<String, RoutedValue, String, RoutedValue> {
  private static final Logger LOG = LoggerFactory.getLogger(BookProcessor.class);
  private static final long SLICE_NANOS = Duration.ofMillis(5).toNanos();

  private static final long RESTORE_SLICE_NANOS = Duration.ofMillis(50).toNanos();

  /** However many records wait to be read, a slice comes at least this often. */
  private static final long LONGEST_PAUSE_NANOS = Duration.ofMillis(200).toNanos();

  private static final Duration BUSY_PERIOD = Duration.ofMillis(1);

  /** Every punctuation costs a commit, so an idle book only looks at the clock now and then. */
  private static final Duration IDLE_PERIOD = Duration.ofMillis(500);

  /** Prices come far more often than anything else, and are not sent again after so long. */
  private static final Duration PRICE_KEYS_KEPT = Duration.ofHours(1);

  private final Topics topics;
  private final RecordLimit limit;
  private final BookSettings settings;
  private final Statistics statistics;
  private final DataLoss loss;

  private ProcessorContext<String, RoutedValue> context;
  private PollPacer pace;
  private TopicPartition input;
  private KafkaBookOutput output;
  private ReadPositions positions;
  private IdempotencyKeys idempotencyKeys;
  private @Nullable Book book;
  private @Nullable BookLoader loader;
  private @Nullable Cancellable slices;
  private long lastSlice;
  private long reportedSolves;
  private long reportedBacklog;

  BookProcessor(
      Topics topics,
      RecordLimit limit,
      BookSettings settings,
      Statistics statistics,
      DataLoss loss) {
    this.limit = limit;
    this.topics = topics;
    this.settings = settings;
    this.statistics = statistics;
    this.loss = loss;
  }

  /**
   * Called again after an aborted transaction, when the store is back at the last commit. The book
   * is restored in slices, since the thread's other books may have a transaction open.
   */
  @Override
  public void init(ProcessorContext<String, RoutedValue> context) {
    this.context = context;
    pace = PollPacer.ofThisThread();
    input = new TopicPartition(topics.events(), context.taskId().partition());
    KeyValueStore<String, byte[]> store = context.getStateStore(Topics.STORE);
    output = new KafkaBookOutput(new RecordForwarder(context, topics, statistics), store, limit);
    positions = new ReadPositions(store);
    idempotencyKeys = new IdempotencyKeys(store);
    Book opened = new Book(settings, InstantSource.system(), output);
    book = opened;
    loader = new BookLoader(store, opened, positions, idempotencyKeys, topics.changelog(), loss);
    pace.holdBack(input);
    lastSlice = System.nanoTime();
    context.schedule(
        IDLE_PERIOD,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          if (!opened.restoring()) {
            output.showQuotes(opened);
          }
          slice(opened);
        });
    wake(opened);
  }

  @Override
  public void process(Record<String, RoutedValue> record) {
    pace.readOne();
    Book open = Objects.requireNonNull(book);
    while (open.restoring()) {
      step(open);
    }
    Envelope envelope = Envelope.decode(Objects.requireNonNull(record.value().value()));
    boolean forAll = record.key().equals(IntakeProcessor.EVERY_BOOK);
    SourceRecord origin = envelope.origin();
    try {
      // Markets and prices need no position: read again, they lose to the newer ones.
      if ((forAll || positions.advanceTo(origin)) && isFirstWrite(envelope)) {
        open.apply(envelope.open(), origin);
      }
    } catch (KafkaException | ServiceException e) {
      throw e;
    } catch (InvalidInputException e) {
      reject(origin, forAll, Objects.requireNonNull(e.getMessage()));
    } catch (RuntimeException e) {
      // Reading it again would fail again, and stop every other investor of this book.
      LOG.error("Record {} of {} could not be applied.", origin.offset(), origin.topic(), e);
      reject(origin, forAll, "The record could not be applied, and the cause is in the log.");
    }
    report(open.solves(), open.backlog());
    wake(open);
  }

  private boolean isFirstWrite(Envelope envelope) {
    WriteId id = envelope.writeId();
    return id == null
        || idempotencyKeys.add(
            id,
            Math.min(envelope.origin().timestamp(), System.currentTimeMillis()),
            envelope.kind() == Envelope.Kind.PRICES
                ? PRICE_KEYS_KEPT
                : settings.activityRetention());
  }

  private void reject(SourceRecord origin, boolean forAll, String error) {
    if (forAll) {
      output.priceRefused(origin, error);
    } else {
      output.rejected(origin, error);
    }
  }

  private void wake(Book open) {
    if (slices == null) {
      slices = context.schedule(BUSY_PERIOD, PunctuationType.WALL_CLOCK_TIME, now -> slice(open));
    }
  }

  private void slice(Book open) {
    long start = System.nanoTime();
    boolean restoring = open.restoring();
    if (!restoring && pace.hasUnread() && start - lastSlice < LONGEST_PAUSE_NANOS) {
      return;
    }
    boolean anyDue = open.backlog() > 0;
    boolean more;
    do {
      more = step(open);
      lastSlice = System.nanoTime();
    } while (more
        && lastSlice - start < (restoring ? RESTORE_SLICE_NANOS : SLICE_NANOS)
        && open.restoring() == restoring);
    pace.worked(more);
    report(open.solves(), open.backlog());
    if (anyDue && pace.takeEarlyCommit()) {
      context.commit();
    }
    if (more || open.refining()) {
      wake(open);
    } else if (slices != null) {
      slices.cancel();
      slices = null;
    }
  }

  private boolean step(Book open) {
    if (loader != null) {
      if (!loader.next()) {
        closeLoader();
      }
      return true;
    }
    boolean restoring = open.restoring();
    boolean more = open.step();
    if (restoring && !open.restoring()) {
      pace.resume(input);
    }
    return more;
  }

  private void closeLoader() {
    if (loader != null) {
      loader.close();
      loader = null;
    }
  }

  private void report(long solves, long backlog) {
    statistics.solves.add(solves - reportedSolves);
    statistics.backlog.add(backlog - reportedBacklog);
    pace.addDue(backlog - reportedBacklog);
    reportedSolves = solves;
    reportedBacklog = backlog;
  }

  @Override
  public void close() {
    if (book != null) {
      book.close();
      pace.forget(input);
    }
    closeLoader();
    book = null;
    slices = null;
    report(reportedSolves, 0);
    reportedSolves = 0;
  }
}
