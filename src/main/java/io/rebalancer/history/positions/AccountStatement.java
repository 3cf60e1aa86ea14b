package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that one file says about one account. */
final class AccountStatement {

  private final ImportSource source;
  private final List<StatementRow> rows = new ArrayList<>();
  private final List<ImportNote> notes = new ArrayList<>();
  private final List<ImportNote> refusals = new ArrayList<>();
  private @Nullable String id;
  private @Nullable String currency;
  private @Nullable TimeStamp stamp;
  private @Nullable Instant asOf;
  private boolean taintsFile;
  private TotalsCheck.FileSums fileSums = TotalsCheck.FileSums.NONE;

  AccountStatement(ImportSource source, @Nullable String id) {
    this.source = source;
    this.id = id;
  }

  ImportSource source() {
    return source;
  }

  List<StatementRow> rows() {
    return rows;
  }

  /** The account as the file prints it, or null. */
  @Nullable String id() {
    return id;
  }

  void name(@Nullable String printed) {
    id = printed;
  }

  /** The currency that the file names as the account's, or null. */
  @Nullable String currency() {
    return currency;
  }

  void reportIn(@Nullable String reporting) {
    currency = CurrencyMarks.firstKnown(currency, reporting);
  }

  @Nullable TimeStamp stamp() {
    return stamp;
  }

  /** Takes the time that holds at this line. Two dates for one account are refused. */
  void stamp(long line, @Nullable TimeStamp time) {
    if (time == null || time.equals(stamp)) {
      return;
    }
    if (stamp != null
        && stamp.rank() == time.rank()
        && !stamp.isSameDay(time)
        && refusals.isEmpty()) {
      refuse(
          line,
          "the account is stated as of both %s and %s. Export one date."
              .formatted(Cells.quote(stamp.text()), Cells.quote(time.text())));
    }
    stamp = time.better(stamp);
  }

  /** Takes the file's time, unless the account's own ranks as high. */
  void settleStamp(@Nullable TimeStamp ofFile) {
    stamp = stamp == null ? ofFile : stamp.better(ofFile);
  }

  TotalsCheck.FileSums fileSums() {
    return fileSums;
  }

  void belongTo(TotalsCheck.FileSums sums) {
    fileSums = sums;
  }

  @Nullable Instant asOf() {
    return asOf;
  }

  void date(Instant time) {
    asOf = time;
  }

  boolean isFromPositions() {
    return isRefused()
        || rows.stream().anyMatch(row -> row.table().kind() == FilePart.PartKind.POSITIONS);
  }

  /** Adds another part of the same file. */
  void absorb(AccountStatement other) {
    rows.addAll(other.rows);
    notes.addAll(other.notes);
    refusals.addAll(other.refusals);
    reportIn(other.currency);
    stamp(other.rows.isEmpty() ? 0 : other.rows.get(0).line(), other.stamp);
  }

  void note(long line, String message) {
    notes.add(new ImportNote(source.file().name(), line, null, message));
  }

  void refuse(long line, String message) {
    refusals.add(new ImportNote(source.file().name(), line, null, message));
  }

  /** Refuses it for a fault that may be another account's too, so that none is published. */
  void refuseWithFile(long line, String message) {
    refuse(line, message);
    taintsFile = true;
  }

  boolean isRefused() {
    return !refusals.isEmpty();
  }

  /** Moves the notes and refusals to the log, now that the account's id is settled. */
  void report(@Nullable String investorId) {
    notes.forEach(
        note ->
            source
                .log()
                .note(new ImportNote(note.file(), note.line(), investorId, note.message())));
    refusals.forEach(
        note ->
            source
                .log()
                .refuse(
                    new ImportNote(
                        note.file(), note.line(), taintsFile ? null : investorId, note.message())));
  }
}
