package io.rebalancer.stream;

import io.rebalancer.avro.RegistryAddress;
import io.rebalancer.avro.SchemaRegistry;
import io.rebalancer.model.InvalidInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The edge at which the topics' Avro becomes JSON and back. All else sees JSON only.
 *
 * @param registry null unless {@code schema-registry.url} is set
 */
record WireCodec(@Nullable SchemaRegistry registry, WireInput input, WireOutput output)
    implements AutoCloseable {
  private static final String URL = "schema-registry.url";
  private static final String USER = "schema-registry.user";
  private static final String PASSWORD = "schema-registry.password";
  private static final String TOKEN = "schema-registry.token";
  private static final String OUTPUT_FORMAT = "output-format";

  /** Checks the settings, and connects to nothing yet. */
  static WireCodec of(Settings settings) {
    boolean writesAvro = settings.choice(OUTPUT_FORMAT, "json", "avro").equals("avro");
    SchemaRegistry registry = null;
    if (!settings.text(URL).isEmpty()) {
      registry =
          new SchemaRegistry(
              new RegistryAddress(
                  settings.text(URL),
                  settings.text(USER),
                  settings.text(PASSWORD),
                  settings.text(TOKEN)));
    } else if (writesAvro) {
      throw needsUrl(OUTPUT_FORMAT + "=avro");
    } else {
      for (String credential : List.of(USER, PASSWORD, TOKEN)) {
        if (!settings.text(credential).isEmpty()) {
          throw needsUrl(credential);
        }
      }
    }
    Topics topics = settings.topics();
    return new WireCodec(
        registry, new WireInput(topics, registry), new WireOutput(topics, registry, writesAvro));
  }

  private static InvalidInputException needsUrl(String setting) {
    return new InvalidInputException("", "The setting " + setting + " needs " + URL + ".");
  }

  @Override
  public void close() {
    if (registry != null) {
      registry.close();
    }
  }
}
