package io.rebalancer.stream;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The name of every topic. */
public final class Topics {
  /**
   * Kafka Streams names the repartition topic and the changelog after these two, so they must never
   * change.
   */
  static final String EVENTS = "events";

  static final String STORE = "books";

  private static final List<String> RENAMEABLE =
      List.of("markets", "subscriptions", "prices", "activity", "allocations", "rejections");

  private final String applicationId;
  private final String events;
  private final String orders;
  private final String models;
  private final Map<String, String> names = new HashMap<>();

  Topics(Settings settings) {
    applicationId = settings.text("application-id");
    requireLegal(settings, "application-id", applicationId);
    events = applicationId + "-" + EVENTS + "-repartition";
    Set<String> taken =
        new HashSet<>(
            List.of(
                acceptedMarkets(),
                accounts(),
                quotes(),
                instances(),
                events(),
                changelog(),
                staging()));
    for (String topic : RENAMEABLE) {
      String given = settings.text("topics." + topic);
      String name = given.isEmpty() ? applicationId + "." + topic : given;
      names.put(topic, name);
      requireLegal(settings, "topics." + topic, name);
      if (!taken.add(name)) {
        throw settings.invalid("topics." + topic, "a name that no other topic has");
      }
    }
    taken.add(record());
    orders = optionalName(settings, "orders", taken);
    models = optionalName(settings, "models", taken);
    if (models.equals(orders)) {
      throw settings.invalid(
          settings.text("topics.models").isEmpty() ? "topics.orders" : "topics.models",
          "a name that no other topic has");
    }
  }

  /** Release 1 allowed one of its topics to have the default name of an optional one. */
  private String optionalName(Settings settings, String topic, Set<String> taken) {
    String key = "topics." + topic;
    String given = settings.text(key);
    String name = given.isEmpty() ? applicationId + "." + topic : given;
    requireLegal(settings, key, name);
    if (taken.contains(given)) {
      throw settings.invalid(key, "a name that no other topic has");
    }
    return name;
  }

  /** The setting that gives this name to a topic of release 1, or null if none does. */
  @Nullable String settingThatTakes(String name) {
    return RENAMEABLE.stream()
        .filter(topic -> named(topic).equals(name))
        .map(topic -> "topics." + topic)
        .findAny()
        .orElse(null);
  }

  private static void requireLegal(Settings settings, String key, String name) {
    if (!name.matches("[A-Za-z0-9._-]{1,220}")) {
      throw settings.invalid(key, "made of letters, digits, dots, hyphens and underscores");
    }
  }

  private String named(String topic) {
    return Objects.requireNonNull(names.get(topic));
  }

  public String markets() {
    return named("markets");
  }

  public String subscriptions() {
    return named("subscriptions");
  }

  public String prices() {
    return named("prices");
  }

  public String activity() {
    return named("activity");
  }

  public String models() {
    return models;
  }

  /** The sources of the topology. The models are not among them: see {@link ModelRelay}. */
  List<String> inputs() {
    return List.of(markets(), subscriptions(), prices(), activity());
  }

  public String allocations() {
    return named("allocations");
  }

  public String orders() {
    return orders;
  }

  public String rejections() {
    return named("rejections");
  }

  /** The markets in force, by id. */
  public String acceptedMarkets() {
    return applicationId + ".view.markets";
  }

  /**
   * Each subscription with its account as it is now, by investor, and the pages of realised gains.
   */
  public String accounts() {
    return applicationId + ".view.accounts";
  }

  /** Each market's last good prices, and which are stale or suspect, by market. */
  public String quotes() {
    return applicationId + ".view.quotes";
  }

  /** The load reports that instances send each other. */
  public String instances() {
    return applicationId + ".view.instances";
  }

  /** Decisions, orders, activity and changes of terms, on their way to the SQL record. */
  public String record() {
    return applicationId + ".record";
  }

  /** The repartition topic, which carries validated inputs to the books. */
  public String events() {
    return events;
  }

  /** The changelog of the state store, which holds all the state of the books. */
  public String changelog() {
    return applicationId + "-" + STORE + "-changelog";
  }

  /** Holds a copy of the state while the number of books changes, and exists only then. */
  public String staging() {
    return applicationId + "-" + STORE + "-staging";
  }

  String applicationId() {
    return applicationId;
  }
}
