package io.rebalancer.stream;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.Book;
import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.investor.MarketChange;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.json.MarketJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.store.StateCodec;
import io.rebalancer.store.StoreMetadataCodec;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A book of a stopped service, without its investors, so that it fits in memory.
 *
 * <p>Books stop at different places in the flow of markets and prices, and a new book takes
 * investors from several. So {@link #catchUp} applies the markets and prices that this book has not
 * read, which leaves all books with the same ones. A split or market among them stays pending for
 * the investors. Their own unread records follow it, as they could have done in any run: the input
 * topics have no common order.
 */
final class StoppedBook {
  private final Map<StateKeyScope, Map<String, byte[]>> values = new EnumMap<>(StateKeyScope.class);
  private final List<MarketChange> pending = new ArrayList<>();
  private final BookSource source;
  private final int number;
  private final Topics topics;
  private final BookSink sink;
  private boolean needsHeader;

  StoppedBook(BookSource source, int number, Topics topics, BookSink sink) {
    this.source = source;
    this.number = number;
    this.topics = topics;
    this.sink = sink;
    Set<String> keysToCheck = idempotencyKeysOfUnreadBroadcasts();
    source.readState(
        number,
        (key, value) -> {
          needsHeader |= value != null && StoreMetadataCodec.impliesHeader(value);
          StateKeyScope scope = StateKeyScope.of(key);
          if (scope != StateKeyScope.INVESTOR
              && (scope != StateKeyScope.IDEMPOTENCY_KEY || keysToCheck.contains(key))) {
            StoredValues.of(values(scope)).put(key, value);
          }
        });
    entries(StateKeyScope.PENDING_CHANGE).forEach(change -> pending.add((MarketChange) change));
    pending.sort(Comparator.comparingLong(MarketChange::number));
  }

  private Set<String> idempotencyKeysOfUnreadBroadcasts() {
    Set<String> keys = new HashSet<>();
    source.readUnapplied(
        number,
        unread -> {
          Envelope envelope = unread.envelope();
          if (unread.key().equals(IntakeProcessor.EVERY_BOOK) && envelope.writeId() != null) {
            keys.add(IdempotencyKeys.PREFIX + envelope.writeId().id());
          }
        });
    return keys;
  }

  boolean hasLostFirstRecords() {
    return needsHeader && values(StateKeyScope.HEADER).isEmpty();
  }

  /** The stored values of a scope. Of the idempotency keys, it has those of the unread records. */
  Map<String, byte[]> values(StateKeyScope scope) {
    return values.computeIfAbsent(scope, any -> new HashMap<>());
  }

  List<StateEntry> entries(StateKeyScope scope) {
    List<StateEntry> entries = new ArrayList<>();
    values(scope)
        .forEach(
            (key, value) -> {
              try {
                entries.add(StateCodec.decode(value));
              } catch (IllegalStateException e) {
                throw new ServiceException(
                    "The value of " + key + " in " + topics.changelog() + " cannot be read", e);
              }
            });
    return entries;
  }

  /** Oldest first. One from {@link #catchUp} has a number that no investor has reached. */
  List<MarketChange> pendingChanges() {
    return pending;
  }

  /** Applies the unread markets and prices, and passes the investors' unread records on. */
  void catchUp(Duration activityRetention) {
    Output output = new Output();
    ReadPositions positions =
        new ReadPositions(StoredValues.of(values(StateKeyScope.READ_POSITION)));

    IdempotencyKeys keys =
        new IdempotencyKeys(StoredValues.of(values(StateKeyScope.IDEMPOTENCY_KEY)));

    try (Book book = new Book(BookSettings.repeatable(1), InstantSource.system(), output)) {
      book.restore(entries(StateKeyScope.MARKET));
      source.readUnapplied(
          number,
          unread -> {
            Envelope envelope = unread.envelope();
            if (unread.key().equals(IntakeProcessor.EVERY_BOOK)) {
              try {
                if (!envelope.kind().isAboutHold()
                    && keys.isFirstWrite(envelope, activityRetention)) {
                  book.apply(envelope.event(), envelope.source());
                }
              } catch (InvalidInputException e) {
                output.priceRefused(envelope.source(), requireNonNull(e.getMessage()));
              }
            } else if (!envelope.hasReadPosition() || positions.advanceTo(envelope.source())) {
              sink.send(topics.events(), unread.key(), envelope.asMoved().encode(), unread.user());
            }
          });
    }
  }

  /** As in the service, only the first book reports markets and refused prices. */
  private final class Output implements BookOutput {
    @Override
    public void store(String key, @Nullable StateEntry value) {
      if (value instanceof MarketChange change) {
        pending.add(change.withNumber(Long.MAX_VALUE));
      } else if (StateKeyScope.of(key) == StateKeyScope.MARKET) {
        StoredValues.of(values(StateKeyScope.MARKET))
            .put(key, value == null ? null : StateCodec.encode(value));
      }
    }

    @Override
    public void market(String marketId, @Nullable Market market) {
      if (number == 0) {
        sink.send(
            topics.acceptedMarkets(), marketId, market == null ? null : MarketJson.write(market));
        if (market == null) {
          sink.send(topics.quotes(), marketId, null);
        }
      }
    }

    @Override
    public void priceRefused(SourceRecord record, String error) {
      if (number == 0) {
        sink.send(topics.rejections(), record.key(), RejectionDocument.write(record, error));
      }
    }

    @Override
    public void modelRefused(SourceRecord record, String error) {
      priceRefused(record, error);
    }

    @Override
    public void allocation(Allocation allocation, long dueSince) {
      throw new IllegalStateException("A book without investors has published an allocation.");
    }
  }
}
