package io.rebalancer.cli;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that may start a broker. */
final class BrokerOptions {
  @Option(
      names = "--broker-port",
      paramLabel = "PORT",
      description = "The port of the broker that starts in this process (default 9092).")
  private @Nullable Integer brokerPort;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where that broker keeps its topics, and an instance its id (default ./data).")
  private @Nullable String dataDir;

  /** Returns the settings that the given flags override. */
  Map<String, String> overrides() {
    Map<String, String> overrides = new HashMap<>();
    put(overrides, "broker.port", brokerPort);
    put(overrides, "data-dir", dataDir);
    return overrides;
  }

  static void put(Map<String, String> overrides, String key, @Nullable Object flag) {
    if (flag != null) {
      overrides.put(key, flag.toString());
    }
  }
}
