package io.rebalancer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever points into the manual arrives, and the README leads to all of it. */
class DocsLinksTest {
  private static final Path README = Path.of("README.md");
  private static final Pattern CODE_BLOCK = Pattern.compile("(?s)```.*?```");
  private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?!\\w+://)([^)\\s]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

  /** A path, and any heading that a Java string quotes before it. */
  private static final Pattern MENTION =
      Pattern.compile("(?:\\\\\"([\\w ]+)\\\\\" in )?(?<![\\w/])(docs/[\\w./-]*\\w)");

  /** An empty anchor stands for the whole file. */
  private record Reference(Path from, Path file, String anchor) {
    boolean arrives() {
      return Files.exists(file) && (anchor.isEmpty() || anchors(file).contains(anchor));
    }
  }

  @Test
  void shouldFindTheFileAndHeadingOfEveryLink() throws IOException {
    List<Reference> links = pages().stream().flatMap(DocsLinksTest::links).toList();

    assertThat(links).anyMatch(link -> !link.anchor().isEmpty());
    assertThat(links).filteredOn(link -> !link.arrives()).isEmpty();
  }

  @Test
  void shouldFindEveryPathThatTheProductOrAPageNames() throws IOException {
    List<Path> files = pages();
    for (String folder : List.of("src/main", "config", "deploy")) {
      files.addAll(filesUnder(folder));
    }
    List<Reference> mentions = files.stream().flatMap(DocsLinksTest::mentions).toList();

    assertThat(mentions).anyMatch(mention -> !mention.anchor().isEmpty());
    assertThat(mentions).filteredOn(mention -> !mention.arrives()).isEmpty();
  }

  @Test
  void shouldReachEveryPageFromTheReadme() throws IOException {
    Set<Path> unreached = new HashSet<>(pages());

    visit(README, unreached);

    assertThat(unreached).isEmpty();
  }

  private static void visit(Path page, Set<Path> unreached) {
    if (unreached.remove(page)) {
      links(page).forEach(link -> visit(link.file(), unreached));
    }
  }

  private static Stream<Reference> links(Path page) {
    return RELATIVE_LINK
        .matcher(prose(page))
        .results()
        .map(link -> link.group(1).split("#", 2))
        .map(
            parts ->
                new Reference(
                    page,
                    parts[0].isEmpty() ? page : page.resolveSibling(parts[0]).normalize(),
                    parts.length > 1 ? parts[1] : ""));
  }

  private static Stream<Reference> mentions(Path file) {
    return MENTION
        .matcher(read(file))
        .results()
        .map(
            mention ->
                new Reference(
                    file,
                    Path.of(mention.group(2)),
                    mention.group(1) == null ? "" : anchor(mention.group(1))));
  }

  private static List<String> anchors(Path page) {
    return HEADING.matcher(prose(page)).results().map(line -> anchor(line.group(1))).toList();
  }

  /** The anchor that GitHub gives a heading. */
  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(README));
    filesUnder("docs").stream().filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    return pages;
  }

  private static List<Path> filesUnder(String folder) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of(folder))) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  private static String prose(Path page) {
    return CODE_BLOCK.matcher(read(page)).replaceAll("");
  }

  /** Unlike {@code Files.readString}, this also takes a binary file. */
  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
