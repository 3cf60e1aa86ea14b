package io.rebalancer.process;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.filter.ClassFilter;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javassist.CtClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A Java program that uses the supported API of a release compiles and links against today's.
 * japicmp compares the two jars. It needs the git history, so each release also has a committed
 * {@link ApiListing}, which is checked in any copy of the project.
 */
class JavaApiIT {
  @ParameterizedTest
  @EnumSource
  void shouldBeSourceAndBinaryCompatibleWithTheReleasedJar(Release release) throws Exception {
    List<String> types = ApiListing.typesIn(listingFromJar(release));
    Options options = Options.newDefault();
    options.setOldArchives(List.of(ownClasses(release.jar(), release.name())));
    options.setNewArchives(List.of(ownClasses(Program.JAR, "today")));

    JarArchiveComparatorOptions comparison = JarArchiveComparatorOptions.of(options);
    comparison.getFilters().getIncludes().add(only(types));

    List<JApiClass> compared =
        new JarArchiveComparator(comparison)
            .compare(options.getOldArchives(), options.getNewArchives());

    assertThat(compared).extracting(JApiClass::getFullyQualifiedName).containsAll(types);
    List<JApiClass> broken = new ArrayList<>(compared);
    // Drops the members that programs cannot see, such as a private constructor.
    new OutputFilter(options).filter(broken);
    options.setOutputOnlyModifications(true);
    broken.removeIf(
        type -> type.isBinaryCompatible() && (type.isSourceCompatible() || wasSealed(type)));
    assertThat(broken)
        .withFailMessage(() -> new StdoutOutputGenerator(options, broken).generate())
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void shouldKeepEveryLineOfTheCommittedListing(Release release) throws Exception {
    List<String> released = Files.readAllLines(listingFile(release));
    assertThat(released).isNotEmpty();

    List<String> missing = new ArrayList<>(released);
    missing.removeAll(ApiListing.of(Program.JAR, ApiListing.typesIn(released)));

    assertThat(missing)
        .withFailMessage("No longer true since %s:%n%s", release, String.join("\n", missing))
        .isEmpty();
  }

  /** Keeps a listing from being edited to make a check pass, and writes a new release's. */
  @ParameterizedTest
  @EnumSource
  void shouldHaveCommittedTheListingOfTheReleasedJar(Release release) throws Exception {
    Path committed = listingFile(release);
    List<String> listing = listingFromJar(release);
    Path generated = Files.write(Path.of("target").resolve(committed.getFileName()), listing);

    assertThat(committed)
        .as("the listing of %s, which must be a copy of %s", release, generated)
        .hasSameTextualContentAs(generated);
  }

  private static List<String> listingFromJar(Release release) throws Exception {
    Path jar = release.jar();
    return ApiListing.of(jar, ApiListing.supportedTypes(release.file("docs/library.md"), jar));
  }

  private static Path listingFile(Release release) {
    String name = release.name().toLowerCase(Locale.ROOT).replace('_', '-') + "-api.txt";
    return Path.of("src/test/resources/io/rebalancer/process", name);
  }

  /** japicmp parses every class that it is given, and nearly all in the jar are dependencies. */
  private static JApiCmpArchive ownClasses(Path jar, String version) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile all = new ZipFile(jar.toFile());
        ZipOutputStream own = new ZipOutputStream(bytes)) {
      for (ZipEntry entry : Collections.list(all.entries())) {
        if (entry.getName().startsWith("io/rebalancer/")) {
          own.putNextEntry(new ZipEntry(entry.getName()));
          all.getInputStream(entry).transferTo(own);
        }
      }
    }
    return new JApiCmpArchive(bytes.toByteArray(), version, version);
  }

  /**
   * japicmp objects to a new abstract method even in a sealed interface, which no program can
   * implement. So a sealed type's source compatibility is left to the listing.
   */
  private static boolean wasSealed(JApiClass type) {
    return type.getOldClass().map(old -> old.getAttribute("PermittedSubclasses")).isPresent();
  }

  private static ClassFilter only(List<String> types) {
    return (CtClass type) -> types.contains(type.getName());
  }
}
