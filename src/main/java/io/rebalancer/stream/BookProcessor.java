package io.rebalancer.stream;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.Origin;
import io.rebalancer.book.Stored;
import io.rebalancer.store.StateCodec;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives the book of one partition. An event only marks investors as due. They are answered in
 * short slices, between which the thread reads and commits.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before all else.
final class BookProcessor implements Processor<String, Outgoing, String, Outgoing> {
  private static final Logger LOG = LoggerFactory.getLogger(BookProcessor.class);
  private static final long SLICE_NANOS = Duration.ofMillis(5).toNanos();

  /** However many records wait to be read, a slice comes at least this often. */
  private static final long LONGEST_PAUSE_NANOS = Duration.ofMillis(200).toNanos();

  private static final Duration BUSY_PERIOD = Duration.ofMillis(1);

  /** Every punctuation costs a commit, so an idle book only looks at the clock now and then. */
  private static final Duration IDLE_PERIOD = Duration.ofMillis(500);

  private final Topics topics;
  private final RecordLimit limit;
  private final BookSettings settings;
  private final Statistics statistics;

  private ProcessorContext<String, Outgoing> context;
  private Pace pace;
  private BookTopics output;
  private @Nullable Book book;
  private @Nullable Cancellable slices;
  private long lastSlice;
  private long reportedSolves;
  private long reportedBacklog;

  BookProcessor(Topics topics, RecordLimit limit, BookSettings settings, Statistics statistics) {
    this.limit = limit;
    this.topics = topics;
    this.settings = settings;
    this.statistics = statistics;
  }

  /** Called again after an aborted transaction, when the store is back at the last commit. */
  @Override
  public void init(ProcessorContext<String, Outgoing> context) {
    this.context = context;
    pace = Pace.ofThisThread();
    KeyValueStore<String, byte[]> store = context.getStateStore(Topics.STORE);
    output = new BookTopics(new Outbox(context, topics, statistics), store, limit);
    Book restored = new Book(settings, InstantSource.system(), output);
    restored.restore(contents(store));
    book = restored;
    lastSlice = System.nanoTime();
    context.schedule(
        IDLE_PERIOD,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          output.showQuotes(restored);
          slice(restored);
        });
    wake(restored);
  }

  private List<Stored> contents(KeyValueStore<String, byte[]> store) {
    List<Stored> pieces = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> all = store.all()) {
      all.forEachRemaining(entry -> pieces.add(StateCodec.decode(entry.value)));
    } catch (RuntimeException e) {
      throw new ServiceException("The state in " + topics.changelog() + " cannot be read", e);
    }
    return pieces;
  }

  @Override
  public void process(Record<String, Outgoing> record) {
    pace.readOne();
    Book open = Objects.requireNonNull(book);
    Envelope envelope = Envelope.decode(Objects.requireNonNull(record.value().value()));
    try {
      open.apply(envelope.open(), envelope.origin());
    } catch (KafkaException | ServiceException e) {
      throw e;
    } catch (RuntimeException e) {
      // Reading it again would fail again, and stop every other investor of this book.
      Origin origin = envelope.origin();
      LOG.error("Record {} of {} could not be applied.", origin.offset(), origin.topic(), e);
      String error = "The record could not be applied, and the cause is in the log.";
      if (record.key().equals(Intake.EVERY_BOOK)) {
        output.priceRefused(origin, error);
      } else {
        output.rejected(origin, error);
      }
    }
    report(open.solves(), open.backlog());
    wake(open);
  }

  private void wake(Book open) {
    if (slices == null) {
      slices = context.schedule(BUSY_PERIOD, PunctuationType.WALL_CLOCK_TIME, now -> slice(open));
    }
  }

  private void slice(Book open) {
    long start = System.nanoTime();
    if (pace.hasUnread() && start - lastSlice < LONGEST_PAUSE_NANOS) {
      return;
    }
    boolean anyDue = open.backlog() > 0;
    boolean more;
    do {
      more = open.step();
      lastSlice = System.nanoTime();
    } while (more && lastSlice - start < SLICE_NANOS);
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
    }
    book = null;
    slices = null;
    report(reportedSolves, 0);
    reportedSolves = 0;
  }
}
