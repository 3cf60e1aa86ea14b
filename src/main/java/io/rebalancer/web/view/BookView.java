package io.rebalancer.web.view;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.rebalancer.book.ledger.GainsReport;
import io.rebalancer.book.order.OrderStanding;
import io.rebalancer.model.Status;
import io.rebalancer.store.GainsCodec;
import io.rebalancer.web.http.ApiException;
import io.rebalancer.web.view.SlotFile.Slot;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The committed output of one book. The heap has only each investor's newest summary, for lists.
 * The allocation, the account, the realised gains and the earlier summaries are on disk.
 */
public final class BookView {
  /** It outlasts its investor, so that a record from before a tombstone cannot count again. */
  private static final class InvestorRow {
    private final String id;
    private volatile @Nullable AllocationSummary summary;
    private @Nullable RecordPosition allocationPosition;
    private @Nullable RecordPosition accountPosition;
    private @Nullable Slot allocation;
    private @Nullable Slot account;
    private @Nullable Slot history;
    private @Nullable GainsLog gains;
    private long allocations;
    private OrderStanding orders = OrderStanding.NONE;
    private boolean changed;
    private boolean accountChanged;

    InvestorRow(String id) {
      this.id = id;
    }
  }

  private final int number;
  private final SlotFile file;
  private final SummaryRings rings;
  private final SummaryReader summaryReader = new SummaryReader();
  private final Map<String, InvestorRow> rows = new ConcurrentHashMap<>();
  private final Map<Status, Integer> countByStatus = new EnumMap<>(Status.class);
  private final Deque<InvestorRow> changedRows = new ArrayDeque<>();
  private volatile boolean loaded;
  private volatile boolean closed;

  BookView(int number, Path folder) {
    this.number = number;
    file = new SlotFile(folder.resolve("book-" + number));
    rings = new SummaryRings(file);
  }

  public int number() {
    return number;
  }

  /** Applies an allocation or a tombstone. Returns false if a newer one is known. */
  synchronized boolean putAllocation(
      String id, byte @Nullable [] allocation, OrderStanding orders, RecordPosition position) {
    InvestorRow row = row(id);
    if (!position.replaces(row.allocationPosition)) {
      return false;
    }
    row.allocationPosition = position;
    if (!closed) {
      replaceAllocation(row, allocation);
      row.orders = orders;
    }
    return true;
  }

  private InvestorRow row(String id) {
    InvestorRow row = rows.get(id);
    if (row == null) {
      // The book on this instance keeps the id too.
      row = new InvestorRow(id.intern());
      rows.put(row.id, row);
    }
    return row;
  }

  private void replaceAllocation(InvestorRow row, byte @Nullable [] allocation) {
    AllocationSummary before = row.summary;
    AllocationSummary after = allocation == null ? null : summaryReader.read(row.id, allocation);
    row.allocation = file.replace(row.allocation, allocation);
    if (after == null) {
      file.free(row.history);
      row.history = null;
      row.allocations = 0;
    } else {
      if (row.history == null) {
        row.history = rings.create();
      }
      rings.add(row.history, row.allocations++, after);
      countByStatus.merge(after.status(), 1, Integer::sum);
    }
    if (before != null) {
      countByStatus.merge(before.status(), -1, Integer::sum);
    }
    row.summary = after;
    markChanged(row);
  }

  private void markChanged(InvestorRow row) {
    if (!row.changed) {
      row.changed = true;
      changedRows.add(row);
    }
  }

  /** The number of investors that {@link #takeChange} has yet to give. */
  public synchronized int changeCount() {
    return closed ? 0 : changedRows.size();
  }

  /** The investor whose change has waited longest, or null. Each change goes to one caller only. */
  public synchronized @Nullable InvestorChange takeChange() {
    InvestorRow row = closed ? null : changedRows.poll();
    if (row == null) {
      return null;
    }
    AllocationSummary summary = row.summary;
    boolean isHold = summary != null && summary.status() == Status.HOLD;
    InvestorChange change =
        new InvestorChange(
            row.id,
            row.accountChanged,
            row.accountChanged && row.account != null ? file.read(row.account) : null,
            summary,
            row.allocation == null || isHold ? null : file.read(row.allocation),
            row.allocationPosition == null ? 0 : row.allocationPosition.timestamp(),
            row.orders);
    row.changed = false;
    row.accountChanged = false;
    return change;
  }

  /** Applies a record of the accounts topic: an account, its tombstone, or a page of gains. */
  synchronized void putAccount(String key, byte @Nullable [] value, RecordPosition position) {
    InvestorRow row = row(GainsCodec.investorOf(key));
    if (closed) {
      return;
    }
    if (GainsCodec.isKey(key)) {
      row.gains = requireNonNullElse(row.gains, new GainsLog());
      row.gains.add(file, requireNonNull(value), position);
    } else if (position.replaces(row.accountPosition)) {
      row.accountPosition = position;
      row.account = file.replace(row.account, value);
      row.accountChanged = true;
      markChanged(row);
    }
  }

  /** The number of investors with an account, but with no allocation from this time or later. */
  synchronized long countUnansweredSince(long timestamp) {
    return rows.values().stream()
        .filter(row -> row.account != null && !isAnsweredSince(row, timestamp))
        .count();
  }

  /** Drops the allocations from before this time whose investors have no account. */
  synchronized void dropOrphansBefore(long timestamp) {
    for (InvestorRow row : rows.values()) {
      if (!closed && row.account == null && !isAnsweredSince(row, timestamp)) {
        replaceAllocation(row, null);
      }
    }
  }

  private static boolean isAnsweredSince(InvestorRow row, long timestamp) {
    return row.allocationPosition != null && row.allocationPosition.timestamp() >= timestamp;
  }

  /** The newest allocation, as it was published, if it matches the filter. */
  public synchronized byte @Nullable [] allocation(String id, InvestorFilter filter) {
    InvestorRow row = openRow(id);
    if (row == null || row.summary == null || row.allocation == null) {
      return null;
    }
    return filter.matches(row.summary) ? file.read(row.allocation) : null;
  }

  public synchronized boolean hasOpenOrders(String id) {
    InvestorRow row = openRow(id);
    return row != null && row.orders.hasOpenOrders();
  }

  /** The newest value of the accounts topic. */
  public synchronized byte @Nullable [] account(String id) {
    InvestorRow row = openRow(id);
    return row == null || row.account == null ? null : file.read(row.account);
  }

  /**
   * The realised gains, or null if the investor has neither an account nor any from a former one.
   */
  public @Nullable GainsReport gains(String id) {
    Collection<byte[]> records;
    synchronized (this) {
      InvestorRow row = openRow(id);
      if (row == null || (row.account == null && row.gains == null)) {
        return null;
      }
      records = row.gains == null ? List.of() : row.gains.read(file);
    }
    return GainsLog.report(records);
  }

  /** Summaries of the last few allocations, newest first. */
  public synchronized List<AllocationSummary> history(String id) {
    InvestorRow row = openRow(id);
    return row == null || row.history == null
        ? List.of()
        : rings.read(row.history, row.allocations, id);
  }

  private @Nullable InvestorRow openRow(String id) {
    if (closed) {
      throw ApiException.unavailable("book " + number + " has just moved to another instance");
    }
    return rows.get(id);
  }

  /** Each investor's newest summary, in no order. Reading them holds up no write. */
  public Stream<AllocationSummary> summaries() {
    return rows.values().stream().map(row -> row.summary).filter(Objects::nonNull);
  }

  /** The number of investors with each status. */
  public synchronized Map<Status, Integer> counts() {
    Map<Status, Integer> counts = new EnumMap<>(Status.class);
    for (Status status : Status.values()) {
      counts.put(status, countByStatus.getOrDefault(status, 0));
    }
    return counts;
  }

  /** Whether the records from before the view was opened have been read. */
  boolean isLoaded() {
    return loaded;
  }

  void markLoaded() {
    loaded = true;
  }

  boolean isClosed() {
    return closed;
  }

  synchronized void close() {
    closed = true;
    file.close();
  }
}
