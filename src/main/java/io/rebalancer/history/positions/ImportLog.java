package io.rebalancer.history.positions;

import io.rebalancer.model.InvalidInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects the notes and refusals of an import, and which of the user's options found a use. */
final class ImportLog {

  private final List<ImportNote> notes = new ArrayList<>();
  private final List<ImportNote> refusals = new ArrayList<>();
  private final Set<String> used = new HashSet<>();

  /** An error whose message follows a file's name, or a line's number. */
  static InvalidInputException fault(String message) {
    return new InvalidInputException("", message);
  }

  void note(ImportNote note) {
    notes.add(note);
  }

  void refuse(ImportNote refusal) {
    refusals.add(refusal);
  }

  void use(String option, String key) {
    used.add(option + " " + key);
  }

  boolean wasUsed(String option, String key) {
    return used.contains(option + " " + key);
  }

  ImportResult result(List<ImportedAccount> accounts, List<BrokerFile> files) {
    Map<String, Integer> order = new HashMap<>();
    files.forEach(file -> order.putIfAbsent(file.name(), order.size()));
    Comparator<ImportNote> byPlace =
        Comparator.<ImportNote>comparingInt(note -> order.getOrDefault(note.file(), order.size()))
            .thenComparingLong(ImportNote::line);
    return new ImportResult(
        List.copyOf(accounts),
        notes.stream().sorted(byPlace).toList(),
        refusals.stream().sorted(byPlace).toList());
  }
}
