package io.rebalancer.stream;

import io.rebalancer.model.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The built-in defaults, overridden in turn by a file, the environment and a command's flags. */
public final class Settings {
  private static final String FILE_NAME = "rebalancer.properties";
  private static final String ENVIRONMENT_PREFIX = "REBALANCER_";
  private static final String FILE_VARIABLE = ENVIRONMENT_PREFIX + "CONFIG";

  /** Kafka defines the keys under these prefixes, so any key is accepted. */
  private static final List<String> PASS_THROUGH_PREFIXES = List.of("kafka.", "embedded.");

  private final Map<String, String> values;

  private Settings(Map<String, String> values) {
    this.values = Map.copyOf(values);
  }

  public static Settings load() {
    return load(Map.of());
  }

  public static Settings load(Map<String, String> overrides) {
    return load(Map.of(), overrides);
  }

  /**
   * Reads the settings.
   *
   * @param commandDefaults a command's own defaults, for settings that the user has not changed
   */
  public static Settings load(Map<String, String> commandDefaults, Map<String, String> overrides) {
    return load(commandDefaults, System.getenv(), overrides);
  }

  static Settings load(
      Map<String, String> commandDefaults,
      Map<String, String> environment,
      Map<String, String> overrides) {
    Map<String, String> defaults = builtIn();
    Map<String, String> file = file(environment);
    file.entrySet().removeAll(defaults.entrySet());
    Map<String, String> values = new HashMap<>(defaults);
    for (var layer : List.of(commandDefaults, file, variables(environment, defaults), overrides)) {
      layer.forEach((key, value) -> values.put(requireKnown(key, defaults), value.strip()));
    }
    return new Settings(values);
  }

  private static String requireKnown(String key, Map<String, String> defaults) {
    if (!defaults.containsKey(key) && !isPassThrough(key)) {
      throw new InvalidInputException(
          "", "There is no setting \"" + key + "\". The settings are in docs/settings.md.");
    }
    return key;
  }

  private static boolean isPassThrough(String key) {
    return PASS_THROUGH_PREFIXES.stream().anyMatch(key::startsWith);
  }

  private static Map<String, String> builtIn() {
    try (InputStream in = Objects.requireNonNull(Settings.class.getResourceAsStream(FILE_NAME))) {
      return parse(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, String> file(Map<String, String> environment) {
    String named = environment.get(FILE_VARIABLE);
    Path path = named != null ? Path.of(named) : Path.of("config", FILE_NAME);
    try {
      return named != null || Files.exists(path)
          ? parse(Files.readAllBytes(path))
          : new HashMap<>();
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException("", "The settings file " + path + " cannot be read.");
    }
  }

  private static Map<String, String> parse(byte[] bytes) throws IOException {
    // Windows editors save UTF-16, or UTF-8 with a byte-order mark.
    boolean utf16 = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
    String text = new String(bytes, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    Properties properties = new Properties();
    properties.load(new StringReader(text.replace("\uFEFF", "")));
    Map<String, String> values = new HashMap<>();
    properties.forEach((key, value) -> values.put(key.toString(), value.toString().strip()));
    return values;
  }

  /** Unknown {@code REBALANCER_*} variables are ignored: Kubernetes sets some for every Service. */
  private static Map<String, String> variables(
      Map<String, String> environment, Map<String, String> defaults) {
    Map<String, String> keys = new HashMap<>();
    defaults.keySet().forEach(key -> keys.put(key.replace('-', '.'), key));
    Map<String, String> values = new HashMap<>();
    environment.forEach(
        (name, value) -> {
          if (name.startsWith(ENVIRONMENT_PREFIX)) {
            String dotted =
                name.substring(ENVIRONMENT_PREFIX.length())
                    .toLowerCase(Locale.ROOT)
                    .replace('_', '.');
            if (keys.containsKey(dotted) || isPassThrough(dotted)) {
              values.put(keys.getOrDefault(dotted, dotted), value);
            }
          }
        });
    return values;
  }

  /** The same settings, with one changed. */
  public Settings with(String key, String value) {
    Map<String, String> changed = new HashMap<>(values);
    changed.put(requireKnown(key, values), value);
    return new Settings(changed);
  }

  /** Whether a setting has its built-in value. */
  public boolean isDefault(String key) {
    return text(key).equals(builtIn().get(key));
  }

  /** A setting's value; empty where it is not set. */
  public String text(String key) {
    return Objects.requireNonNull(values.get(key), key);
  }

  public int integer(String key) {
    return integer(key, 0, Integer.MAX_VALUE);
  }

  public int integer(String key, int min, int max) {
    String text = text(key);
    if (text.matches("-?\\d{1,10}")) {
      long value = Long.parseLong(text);
      if (value >= min && value <= max) {
        return (int) value;
      }
    }
    String range = max == Integer.MAX_VALUE ? ", at least " + min : " from " + min + " to " + max;
    throw invalid(key, "a whole number" + range);
  }

  public boolean flag(String key) {
    return choice(key, "true", "false").equals("true");
  }

  /** The one of the choices that the setting names, in any case. */
  public String choice(String key, String... choices) {
    return Stream.of(choices)
        .filter(text(key)::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> invalid(key, "one of " + String.join(", ", choices)));
  }

  /** The items of a comma-separated setting. */
  public List<String> list(String key) {
    return Stream.of(text(key).split(",")).map(String::strip).filter(s -> !s.isEmpty()).toList();
  }

  public Topics topics() {
    return new Topics(this);
  }

  /** The settings whose keys start with a prefix, with the prefix removed. */
  Map<String, String> under(String prefix) {
    Map<String, String> found = new TreeMap<>();
    values.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            found.put(key.substring(prefix.length()), value);
          }
        });
    return found;
  }

  InvalidInputException invalid(String key, String expected) {
    return new InvalidInputException(
        "", "The setting " + key + " is \"" + text(key) + "\", but must be " + expected + ".");
  }
}
