package io.rebalancer.web.view;

import io.rebalancer.stream.ServiceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The books of which this instance keeps a view. Any thread may say which it wants, and the view's
 * reader thread then opens and closes them.
 */
public final class HeldBooks {
  private final Path folder;
  private final Map<Integer, BookView> views = new ConcurrentHashMap<>();
  private volatile Set<Integer> wanted = Set.of();

  /** Deletes the files that a killed instance has left in the folder. */
  HeldBooks(Path folder) {
    this.folder = folder;
    try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new ServiceException("Cannot keep the API's view in " + folder, e);
    }
  }

  public void want(Set<Integer> books) {
    wanted = Set.copyOf(books);
  }

  /** The views that can answer reads, by book. */
  public Map<Integer, BookView> loaded() {
    Map<Integer, BookView> loaded = new HashMap<>(views);
    loaded.values().removeIf(view -> !view.isLoaded());
    return loaded;
  }

  /** The number of investors who have an allocation in one of the views. */
  public int investors() {
    return views.values().stream()
        .flatMap(view -> view.counts().values().stream())
        .mapToInt(Integer::intValue)
        .sum();
  }

  Set<Integer> wanted() {
    return wanted;
  }

  /** A book's view, loaded or not. */
  @Nullable BookView find(int book) {
    return views.get(book);
  }

  /** Closes the views of all other books, and opens the missing ones. */
  void keepOnly(Set<Integer> books) {
    for (BookView view : List.copyOf(views.values())) {
      if (!books.contains(view.number())) {
        views.remove(view.number());
        view.close();
      }
    }
    books.forEach(book -> views.computeIfAbsent(book, number -> new BookView(number, folder)));
  }
}
