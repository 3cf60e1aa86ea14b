package io.rebalancer.history.positions;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.Row;
import io.rebalancer.history.positions.StatementRow.RowRole;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the lines read so far say about the next row: its account, time, heading and security. A
 * file names accounts in a column, or above each section.
 */
final class FileCursor {

  /** How surely a line names an account, least first. */
  enum AccountCue {
    /** A title that may as well name a group of holdings. */
    UNCLEAR,
    WRAPPER,
    CLIENT,
    NAME,
    NUMBERED_TITLE,
    LABELLED,
    NUMBER
  }

  /** The rows under one naming of an account. */
  private static final class FileSection {
    private final AccountStatement own;
    private final Set<AccountStatement> inColumn = new LinkedHashSet<>();
    private @Nullable AccountCue cue;
    private boolean hasRows;
    private boolean hasGroups;

    FileSection(AccountStatement own) {
      this.own = own;
    }
  }

  private final ImportSource source;
  private final List<FileSection> sections = new ArrayList<>();
  private final Map<String, AccountStatement> byColumn = new HashMap<>();
  private @Nullable AccountStatement lastInColumn;
  private @Nullable TimeStamp stamp;
  private boolean stampUsed;
  private boolean awaitsLots;
  private Row rowAbove = new Row(0, List.of());
  private @Nullable String title;
  private @Nullable String currency;
  private Phrase heading = Phrase.of("");
  private List<String> identifiers = List.of();

  FileCursor(ImportSource source) {
    this.source = source;
    sections.add(new FileSection(new AccountStatement(source, null)));
  }

  /**
   * Keeps a title that is not understood, until the row below it shows whether it names a security.
   */
  void offerTitle(String text) {
    title = text;
  }

  /** A title above a row that names its own security is that of a section. */
  void takeTitle(boolean aboveLot) {
    if (title != null && !aboveLot) {
      nameAccount(title, AccountCue.UNCLEAR);
    }
    title = null;
  }

  void nameAccount(String id, AccountCue cue) {
    title = null;
    FileSection section = section();
    boolean named = section.cue != null && section.cue != AccountCue.UNCLEAR;
    if (cue == AccountCue.UNCLEAR
        && named
        && source.options().sections() != ImportOptions.Sections.ACCOUNTS) {
      // An account that only a title names ends at the next title, unless it began with a group.
      section.hasGroups |=
          !section.hasRows
              || (section.cue != AccountCue.WRAPPER && section.cue != AccountCue.NUMBERED_TITLE);
      if (section.hasGroups) {
        return;
      }
    }
    if (section.hasRows || (named && section.cue == cue && !id.equals(section.own.id()))) {
      section = new FileSection(new AccountStatement(source, null));
      sections.add(section);
      lastInColumn = null;
      currency = null;
      heading = Phrase.of("");
    }
    if (section.cue == null || cue.compareTo(section.cue) >= 0) {
      section.cue = cue;
      section.own.name(id);
    }
  }

  /**
   * Returns the account of a row of positions.
   *
   * @param printed the row's cell in the column of accounts, or null to take the one above
   */
  AccountStatement account(Row row, @Nullable String printed, boolean hasColumn) {
    if (printed != null) {
      lastInColumn = inColumn(printed);
      section().inColumn.add(lastInColumn);
    }
    AccountStatement account = hasColumn && lastInColumn != null ? lastInColumn : section().own;
    section().hasRows = true;
    awaitsLots = false;
    account.stamp(row.line(), stamp);
    stampUsed = true;
    return account;
  }

  /** The account that a line outside the tables is about. */
  AccountStatement current() {
    return section().own;
  }

  AccountStatement inColumn(String printed) {
    return byColumn.computeIfAbsent(
        UserNames.key(printed), key -> new AccountStatement(source, printed));
  }

  void stamp(TimeStamp time) {
    // A later section may have a time of its own.
    stamp = stampUsed || stamp == null ? time.better(stamp) : stamp.better(time);
    stampUsed = false;
  }

  void head(Row row, FilePart part, Phrase words) {
    heading = words;
    quoteIn(CurrencyMarks.isExact(words.currency()) ? words.currency() : currency);
    (lastInColumn == null ? current() : lastInColumn)
        .rows()
        .add(StatementRow.of(RowRole.HEADING, row, part, "", null));
  }

  Phrase heading() {
    return heading;
  }

  /** After a total, the heading and the security above no longer hold. */
  void endGroup() {
    heading = Phrase.of("");
    identifiers = List.of();
  }

  void quoteIn(@Nullable String sectionCurrency) {
    currency = sectionCurrency;
  }

  @Nullable String currency() {
    return currency;
  }

  void enterSecurity(List<String> names) {
    identifiers = names;
    awaitsLots = false;
  }

  /**
   * A title ends the security above it, unless that was itself announced, and no row has come
   * since.
   */
  void passTitle(@Nullable String security, boolean announcesLots) {
    if (!awaitsLots || (security != null && announcesLots)) {
      identifiers = security == null ? List.of() : List.of(security);
      awaitsLots = security != null && announcesLots;
    }
  }

  void passRow(Row row) {
    rowAbove = row;
  }

  /** The last row that named a security. */
  Row rowAbove() {
    return rowAbove;
  }

  List<String> identifiers() {
    return identifiers;
  }

  @Nullable String security() {
    return identifiers.isEmpty() ? null : identifiers.get(0);
  }

  /**
   * Returns the file's accounts in its order. One that has no id stands for the file as a whole.
   */
  List<AccountStatement> finish() {
    settleUnclearTitles();
    adoptFooter();
    Map<String, AccountStatement> byId = new LinkedHashMap<>(byColumn);
    for (FileSection section : sections) {
      AccountStatement own = section.own;
      section.inColumn.forEach(account -> account.reportIn(own.currency()));
      if (section.inColumn.size() == 1) {
        section.inColumn.iterator().next().absorb(own);
      } else if (own.isRefused()
          || own.rows().stream().anyMatch(row -> row.kind() != RowRole.HEADING)) {
        if (!section.inColumn.isEmpty()) {
          own.name(null);
        }
        AccountStatement same =
            byId.putIfAbsent(own.id() == null ? "" : UserNames.key(own.id()), own);
        if (same != null) {
          same.absorb(own);
        }
      }
    }
    for (AccountStatement account : byId.values()) {
      account.rows().sort(Comparator.comparingLong(StatementRow::line));
      account.settleStamp(stamp);
    }
    return byId.values().stream().sorted(Comparator.comparingLong(FileCursor::firstLine)).toList();
  }

  private static long firstLine(AccountStatement account) {
    return account.rows().isEmpty() ? 0 : account.rows().get(0).line();
  }

  /** Titles such as "Smith" and "Energy" are accounts if each has its own cash. */
  private void settleUnclearTitles() {
    List<FileSection> filled =
        sections.stream().filter(section -> section.hasRows && section.inColumn.isEmpty()).toList();
    List<FileSection> unclear =
        filled.stream().filter(section -> section.cue == AccountCue.UNCLEAR).toList();
    ImportOptions.Sections given = source.options().sections();
    boolean several =
        filled.stream().map(section -> section.own.id()).distinct().count() > 1
            && !unclear.isEmpty();
    boolean ownCash =
        filled.stream()
            .allMatch(section -> section.own.rows().stream().anyMatch(StatementRow::isCash));
    if (given == null && several && !ownCash) {
      throw ImportLog.fault(
          "has sections, such as %s, that may be accounts or groups of one account's holdings. Say which with --sections accounts or --sections groups."
              .formatted(Cells.quote(String.valueOf(unclear.get(unclear.size() - 1).own.id()))));
    }
    if (given == null ? !several : given == ImportOptions.Sections.GROUPS) {
      String above = null;
      for (FileSection section : sections) {
        if (section.cue == AccountCue.UNCLEAR
            || (given != null && section.cue == AccountCue.WRAPPER)) {
          section.own.name(above);
        }
        above = section.own.id();
      }
    }
  }

  /** A file may name its only account below the table. */
  private void adoptFooter() {
    AccountStatement first = sections.get(0).own;
    FileSection last = section();
    if (first.id() == null
        && !last.hasRows
        && last.cue != null
        && (last.cue == AccountCue.CLIENT || last.cue.compareTo(AccountCue.LABELLED) >= 0)
        && sections.stream().filter(section -> section.hasRows).count() == 1) {
      first.name(last.own.id());
    }
  }

  private FileSection section() {
    return sections.get(sections.size() - 1);
  }
}
