package io.rebalancer.history.positions;

import static java.util.Objects.requireNonNullElse;

import io.rebalancer.history.csv.Cells;
import io.rebalancer.history.csv.ListExcerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides which statements are of one account, and what its investor's id is. */
final class AccountIds {

  /** As in "...101" or "XXXX-1234". */
  private static final Pattern MASKED = Pattern.compile("(?:\\.{2,}|…|[*xX•]{2,})[- ]?(\\w{3,8})");

  private static final int SHORTEST_END = 3;
  private static final int LONGEST_END = 12;

  private AccountIds() {}

  /** Returns each account's statements, in the order in which the accounts first appear. */
  static Map<String, List<AccountStatement>> group(
      List<AccountStatement> statements, ImportOptions options, ImportLog log) {
    Map<String, String> renamed = UserNames.byKey(options.accounts().keySet());
    Map<String, String> fullest = new HashMap<>();
    Map<String, Set<String>> byEnd = new HashMap<>();
    for (AccountStatement statement : statements) {
      String id = printed(statement);
      fullest.merge(
          UserNames.key(id), id, (first, later) -> later.length() > first.length() ? later : first);
      for (int length = SHORTEST_END;
          statement.id() != null
              && !MASKED.matcher(id).matches()
              && length <= Math.min(id.length(), LONGEST_END);
          length++) {
        byEnd
            .computeIfAbsent(id.substring(id.length() - length), end -> new LinkedHashSet<>())
            .add(id);
      }
    }
    Map<String, List<AccountStatement>> accounts = new LinkedHashMap<>();
    for (AccountStatement statement : statements) {
      String printed = printed(statement);
      String given =
          find(renamed, printed, statement.source().file().name(), statement.source().stem());
      String id =
          given != null
              ? printed
              : fullest.getOrDefault(UserNames.key(unmasked(statement, byEnd)), printed);
      given = given != null ? given : find(renamed, id);
      if (given != null) {
        log.use("--account", given);
        id = options.accounts().getOrDefault(given, id);
      } else if (!id.equals(printed)) {
        statement.note(
            0, "the account " + Cells.quote(printed) + " was joined to " + Cells.quote(id) + ".");
      } else if (statement.id() == null) {
        statement.note(
            0,
            "names no account, so the file's name is the investor's id (--account names another).");
      }
      List<AccountStatement> joined = accounts.computeIfAbsent(id, key -> new ArrayList<>());
      if (given == null
          && statement.id() == null
          && !joined.isEmpty()
          && !joined.get(0).source().file().name().equals(statement.source().file().name())) {
        statement.refuse(
            0,
            "names no account, and another file has the same name. Give each an id with --account FILE=ID.");
      }
      joined.add(statement);
    }
    return accounts;
  }

  private static String printed(AccountStatement statement) {
    return requireNonNullElse(statement.id(), statement.source().stem());
  }

  /** A masked number is that of the one account whose id ends with it, or else with its digits. */
  private static String unmasked(AccountStatement statement, Map<String, Set<String>> byEnd) {
    Matcher masked = MASKED.matcher(printed(statement));
    Set<String> matches =
        masked.matches()
            ? byEnd.getOrDefault(masked.group(), byEnd.getOrDefault(masked.group(1), Set.of()))
            : Set.of();
    if (matches.size() > 1) {
      String message =
          "the account %s may be any of %s. Say which with --account."
              .formatted(
                  Cells.quote(printed(statement)),
                  ListExcerpt.of(matches.stream().limit(10).toList()));
      statement.refuseWithFile(0, message);
    }
    return matches.size() == 1 ? matches.iterator().next() : printed(statement);
  }

  private static @Nullable String find(Map<String, String> renamed, String... names) {
    return Arrays.stream(names)
        .map(name -> renamed.get(UserNames.key(name)))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
