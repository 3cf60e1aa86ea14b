package io.rebalancer.process;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A Java API as text. Each line is one fact that a program may rely on, such as {@code
 * io.rebalancer.solver.Effort: public long nodes()}. A compatible build has every line of a
 * release's listing, and may have more.
 */
final class ApiListing {
  /** A row of the table in docs/library.md: a package, and either its types or a description. */
  private static final Pattern ROW =
      Pattern.compile("^\\| `(io\\.rebalancer[\\w.]+)` \\| (.*) \\|$", Pattern.MULTILINE);

  /** Leaves out those, such as {@code synchronized}, that no caller depends on. */
  private static final int MODIFIERS = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC;

  private ApiListing() {}

  /** The types in a jar that a library page lists as supported, with their nested types. */
  static List<String> supportedTypes(Path libraryPage, Path jar) throws IOException {
    List<String> patterns = new ArrayList<>();
    Matcher row = ROW.matcher(Files.readString(libraryPage));
    while (row.find()) {
      String cell = row.group(2);
      boolean namesTypes = cell.matches("`\\w+`(, `\\w+`)*");
      String names = namesTypes ? cell.replace("`", "").replace(", ", "|") : "\\w+";
      patterns.add(row.group(1).replace('.', '/') + "/(" + names + ")(\\$\\w+)*\\.class");
    }
    try (JarFile file = new JarFile(jar.toFile())) {
      return file.stream()
          .map(JarEntry::getName)
          .filter(Pattern.compile(String.join("|", patterns)).asMatchPredicate())
          .map(entry -> entry.replace(".class", "").replace('/', '.'))
          .sorted()
          .toList();
    }
  }

  /** The types that a listing is about. */
  static List<String> typesIn(List<String> listing) {
    return listing.stream().map(line -> line.substring(0, line.indexOf(':'))).distinct().toList();
  }

  /** Lists these types of a jar. One that is missing or not public has no lines. */
  static List<String> of(Path jar, List<String> typeNames) throws Exception {
    List<String> listing = new ArrayList<>();
    URL[] classPath = {jar.toUri().toURL()};
    try (var loader = new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader())) {
      for (String name : typeNames) {
        if (loader.findResource(name.replace('.', '/') + ".class") != null) {
          Class<?> type = loader.loadClass(name);
          if (isVisible(type)) {
            facts(type).sorted().forEach(fact -> listing.add(name + ": " + fact));
          }
        }
      }
    }
    return listing;
  }

  private static Stream<String> facts(Class<?> type) {
    Stream<String> supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Arrays.stream(type.getGenericInterfaces()))
            .map(supertype -> "is a " + supertype.getTypeName());
    Stream<String> members =
        Stream.<Member[]>of(
                type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
            .flatMap(Arrays::stream)
            .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
            .map(ApiListing::declaration);
    return Stream.of(supertypes, members, subtyping(type))
        .flatMap(facts -> facts)
        .map(fact -> fact.replaceAll("\\b(java\\.lang|java\\.util)\\.(?=[A-Z])", ""));
  }

  /** This line changes if the type is made final or sealed, or gains an abstract method. */
  private static Stream<String> subtyping(Class<?> type) {
    if (type.isSealed() || Modifier.isFinal(type.getModifiers())) {
      return Stream.empty();
    }
    List<String> required =
        Arrays.stream(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .map(Method::getName)
            .sorted()
            .toList();
    return Stream.of("may have subtypes, which must implement " + required);
  }

  private static String declaration(Member member) {
    String modifiers = Modifier.toString(member.getModifiers() & MODIFIERS) + " ";
    if (member instanceof Field field) {
      return modifiers + field.getGenericType().getTypeName() + " " + field.getName();
    }
    if (member instanceof Method method) {
      return modifiers
          + method.getGenericReturnType().getTypeName()
          + " "
          + method.getName()
          + signature(method.getParameters(), method.getGenericExceptionTypes());
    }
    Constructor<?> constructor = (Constructor<?>) member;
    return modifiers
        + "new"
        + signature(constructor.getParameters(), constructor.getGenericExceptionTypes());
  }

  private static String signature(Parameter[] parameters, Type[] exceptions) {
    return Arrays.stream(parameters).map(ApiListing::parameter).collect(joining(", ", "(", ")"))
        + Arrays.stream(exceptions).map(each -> " throws " + each.getTypeName()).collect(joining());
  }

  /** Names a record's components, so that swapping two of the same type changes the line. */
  private static String parameter(Parameter parameter) {
    String type = parameter.getParameterizedType().getTypeName();
    if (parameter.isVarArgs()) {
      return type.replaceFirst("\\[]$", "...");
    }
    boolean isComponent =
        parameter.getDeclaringExecutable() instanceof Constructor<?> constructor
            && constructor.getDeclaringClass().isRecord()
            && Arrays.stream(constructor.getDeclaringClass().getRecordComponents())
                .map(RecordComponent::getName)
                .anyMatch(parameter.getName()::equals);
    return isComponent ? type + " " + parameter.getName() : type;
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
