package io.rebalancer.cli;

import io.rebalancer.stream.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that starts the service. */
final class ServeOptions {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster to use. Without it, a broker starts in this process.")
  private @Nullable String bootstrapServers;

  @Option(names = "--port", paramLabel = "PORT", description = "The HTTP port (default 8080).")
  private @Nullable Integer port;

  @Mixin private BrokerOptions broker = new BrokerOptions();

  /** Loads the settings, with the command's own defaults, and these flags as overrides. */
  Settings settings(Map<String, String> defaults) {
    Map<String, String> overrides = broker.overrides();
    BrokerOptions.put(overrides, "kafka.bootstrap.servers", bootstrapServers);
    BrokerOptions.put(overrides, "http.port", port);
    return Settings.load(defaults, overrides);
  }
}
